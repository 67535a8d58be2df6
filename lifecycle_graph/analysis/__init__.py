"""Results: what the numerical steps found, put together for users."""
