"""What the engine raises. Each message is a whole sentence, fit to show to a user."""


class NewtonError(Exception):
    """Base of every error that the engine raises on purpose."""


class InputError(NewtonError, ValueError):
    """The input cannot be used. The message names the cause and the place."""


class LimitError(InputError):
    """The input is past a documented limit. The message names the limit and the way round it."""


class MethodError(NewtonError, ArithmeticError):
    """The chosen method cannot do this problem, though another may."""


class Cancelled(NewtonError):
    """Raised by a progress callback to stop a long call."""


class RangeWarning(RuntimeWarning):
    """A value was converted to a double that cannot hold it."""


class DeclinedWarning(RuntimeWarning):
    """A point got no answer, and its value is NaN."""
