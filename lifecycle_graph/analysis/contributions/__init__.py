"""`ltre`: which arcs, loops and pathways explain a difference in λ."""
