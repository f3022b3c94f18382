"""A user's own measurements: reading them, saying what they are, and bounding their incompatibility."""
