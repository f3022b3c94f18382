"""The symbolic algebra that the checks of several subjects share."""
