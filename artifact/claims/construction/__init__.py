"""Theorem 7: the Hadamard–Clifford construction, and the paper's examples."""
