"""Ways to split a flow of elasticity into loops."""
