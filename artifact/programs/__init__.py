"""`artifact solve`: reading anyone's SDPA file, solving it, and saying how far the answer can be trusted."""
