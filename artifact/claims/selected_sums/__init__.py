"""Theorems 9 and 13, and Lemmas 11 and 12: the paper's bounds on the norms of selected sums."""
