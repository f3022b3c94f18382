"""Finding certificates. Only `verify/check.py`, which shares no code with this, decides what they prove."""
