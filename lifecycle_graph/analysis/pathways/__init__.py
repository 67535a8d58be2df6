"""Coarser answers than single loops: groups of them, whole lives, and classes of stages."""
