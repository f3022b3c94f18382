"""The claims of the paper: what `data/claims` expects, the checks that measure it, and the verdicts."""
