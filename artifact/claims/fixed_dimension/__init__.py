"""Theorem D of docs/fixed-dimension.md, and the paper's remark on Table I."""
