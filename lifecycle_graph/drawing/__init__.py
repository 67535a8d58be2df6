"""Diagrams and charts. Positions and splines are computed here, and Graphviz only paints them."""
