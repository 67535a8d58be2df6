"""`draw`: the life-cycle diagram of a result, of a model's rates, or of contributions."""
