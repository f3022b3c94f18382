"""The report on a catalogue: one page that works offline, with its figures and LaTeX tables as files."""
