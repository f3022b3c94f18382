"""Semidefinite programs in SDPA's form, their files, and SDPA-GMP."""
