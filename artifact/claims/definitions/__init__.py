"""Theorem 3: where the algebraic and the spectral definition of a k-UM agree."""
