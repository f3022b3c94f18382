"""The hierarchy as the paper's appendix formulates it. It shares no code with `artifact.hierarchy`, on purpose."""
