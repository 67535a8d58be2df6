"""The survival, growth and fecundity that underlie a split model's entries."""
