"""Numerical methods that know nothing of life cycles."""
