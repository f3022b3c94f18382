"""Reproduce, check and prove the results of "k-fold unbiased measurements and maximal incompatibility"."""
