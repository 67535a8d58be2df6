"""Grids of cells to matrices: a module for each layout."""
