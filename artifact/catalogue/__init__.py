"""Catalogues on disk: their schema, and reading, writing, querying and comparing them."""
