"""The commands: thin wrappers that import the library only when they run, so that `--help` is quick."""
