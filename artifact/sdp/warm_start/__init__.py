"""A starting point for SDPA-GMP, found with the speed of double precision."""
