"""The two ways in which a command can fail."""


class InputError(ValueError):
    """The input cannot be used. Commands end with status 2."""


class ComputationError(RuntimeError):
    """The input is fine but no answer was reached, such as a failed solve. Commands end with status 1."""
