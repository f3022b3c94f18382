"""One certificate for χ_3(n) ≥ λ/3 at every n ≥ 4; docs/triples.md explains the steps."""
