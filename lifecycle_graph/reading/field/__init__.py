"""Field data, which must be turned into rates: censuses and life tables."""
