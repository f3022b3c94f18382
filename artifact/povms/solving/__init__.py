"""The semidefinite program of a robustness, and the methods that bound its optimum."""
