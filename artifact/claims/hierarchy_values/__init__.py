"""Tables I and III: the values of the hierarchy, and what they bound."""
