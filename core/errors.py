"""The errors that eaqcc raises on purpose. Each message names the cause, the value and the remedy."""


class EaqccError(Exception):
    """The base of every error below."""


class InputError(EaqccError, ValueError):
    """A code, config, catalog or argument that cannot be used as given. The CLI exits with 2."""


class AmbiguousIdError(InputError):
    """The start of an id that several codes in a catalog share."""


class JobError(EaqccError, RuntimeError):
    """Valid input whose job could not be finished. The CLI exits with 1."""
