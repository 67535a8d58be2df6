"""`batch`: many models in one run."""
