"""The errors that fanfold raises on purpose."""


class FanfoldError(Exception):
    """Base of them all. The message names the cause and the place."""


class InputError(FanfoldError, ValueError):
    """Bad input or usage; the command exits with 2."""


class RunError(FanfoldError, RuntimeError):
    """A program failed while running; the command exits with 1."""
