"""Elasticity as a flow through the life-cycle graph, whatever kind of model made it."""
