"""Verifying a catalogue: every stored result is checked or recomputed, with no SDP solver, before it is judged."""
