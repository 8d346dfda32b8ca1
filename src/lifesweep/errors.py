"""The two kinds of failure that users are told about in words."""


class InputError(ValueError):
    """A user's mistake. The message names the key or file, the value and the remedy."""


class NumericalError(RuntimeError):
    """A result that cannot be trusted. The message names the setting to change."""


class InputWarning(UserWarning):
    """Input that is valid, but probably not what was meant."""
