"""Making catalogues: which jobs a request needs, and running, caching and storing them."""
