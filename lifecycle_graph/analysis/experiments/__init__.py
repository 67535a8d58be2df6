"""`what_if`, `sweep` and `project`: one model, changed or run forward."""
