"""`explain`: the solution, worked step by step."""
