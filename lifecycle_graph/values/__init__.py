"""Type names, immutable values, and the sets of options that functions share."""
