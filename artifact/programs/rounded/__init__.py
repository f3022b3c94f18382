"""Files whose numbers are rounded: what repeats itself in them, and whether their answer rests on the rounding."""
