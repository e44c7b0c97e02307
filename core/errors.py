"""The errors that eaqcc raises on purpose. Each message names the cause, the value and the remedy."""


class EaqccError(Exception):
    """The base class of the errors that eaqcc raises on purpose. Its one argument is the message.

    >>> issubclass(InputError, EaqccError), issubclass(JobError, EaqccError)
    (True, True)
    """


class InputError(EaqccError, ValueError):
    """The error for a code, config, catalog or argument that cannot be used as given.

    The command line prints its message and exits with status 2.

    >>> from eaqcc.core import reduce
    >>> reduce("X|Z", expansion=0)
    Traceback (most recent call last):
    eaqcc.core.errors.InputError: the expansion is 0; use a whole number, 1 or more
    """


class AmbiguousIdError(InputError):
    """The error for an abbreviated id that matches several codes in a catalog."""


class JobError(EaqccError, RuntimeError):
    """The error for valid input whose job could not be finished, as when a result passes a limit.

    The command line prints its message and exits with status 1.

    >>> from eaqcc.core import reduce
    >>> reduce("X|Z", max_frame=1)
    Traceback (most recent call last):
    eaqcc.core.errors.JobError: the code needs a frame of at least 2 qubits (expansion 2), past the cap ...
    """
