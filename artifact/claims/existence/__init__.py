"""Theorems 4 and 5, and Proposition 6: which k-UMs cannot exist."""
