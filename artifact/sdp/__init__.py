"""Semidefinite programs in SDPA's form, and running SDPA-GMP on them."""
