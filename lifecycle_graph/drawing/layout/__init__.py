"""Geometry: where stages, arcs and labels go, whatever will write them."""
