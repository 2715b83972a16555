"""The errors that the library raises on purpose. Each message is one line for a user."""


class McwcError(Exception):
    """The base of every deliberate error."""


class InputError(McwcError, ValueError):
    """A bad call, an unreadable file, or something past a stated limit."""


class InvalidError(McwcError):
    """An object was read and is not what it claims to be."""


class CrashError(McwcError):
    """A solver or worker process died, so its question stays undecided."""
