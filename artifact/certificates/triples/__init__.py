"""One certificate for χ_3(n) ≥ λ/3 at every n ≥ 2; docs/method.md explains the steps."""
