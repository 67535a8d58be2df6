"""`compare`, and matching several models by name."""
