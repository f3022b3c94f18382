"""The polynomial μ, its largest zero λ, and μ as a mean characteristic polynomial."""
