"""What stages and phases are called, and finding them by name."""
