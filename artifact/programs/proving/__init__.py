"""Proofs about a program: finding them, which nothing has to trust, and checking them (`checker`, `subspaces`)."""
