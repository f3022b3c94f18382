"""One module for each file of `data/claims`, and one short function for each claim."""
