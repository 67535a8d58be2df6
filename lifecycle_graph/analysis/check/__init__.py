"""`check`: conservation and loops of elasticity matrices taken from a paper."""
