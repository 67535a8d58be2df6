"""Growth rates, sensitivities and elasticities."""
