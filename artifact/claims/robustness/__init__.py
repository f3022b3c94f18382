"""Theorem 8: the robustness of a k-UM, and its upper bound by the selected sums."""
