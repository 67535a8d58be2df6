"""The loops of a result."""
