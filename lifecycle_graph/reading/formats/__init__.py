"""Bytes to grids of cells and named arrays: a module for each format."""
