"""Conjecture 10: its proof for triples, and the bounds on χ_k(n) in other cells."""
