"""The interior-point method, and two ways to solve the linear system of its steps."""
