"""From the data of a steering experiment to a Schmidt number."""
