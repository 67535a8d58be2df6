"""`analyse`: the growth rate and the elasticities of one model, with or without random years."""
