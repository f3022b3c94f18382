"""Theorems A to C of docs/every-k.md: the selected sums, the two definitions and the robustness of a k-UM."""
