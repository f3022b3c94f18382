"""Exact algebra, free of any file or solver."""
