"""The errors that the library raises on purpose. Each message is one line for a user."""

from collections.abc import Iterator
from contextlib import contextmanager


class McwcError(Exception):
    """The base of every deliberate error. Each can be pickled, and so sent between processes."""

    def __reduce__(self) -> tuple[object, ...]:
        # By default pickle calls the class with its message, which is not what every class takes.
        return _unpickled, (type(self), self.args), vars(self)


def _unpickled(kind: type[McwcError], arguments: tuple[object, ...]) -> McwcError:
    return kind.__new__(kind, *arguments)


class InputError(McwcError, ValueError):
    """A bad call, an unreadable file, or something past a stated limit."""


class InvalidError(McwcError):
    """An object was read and is not what it claims to be."""


class CrashError(McwcError):
    """A solver or worker process died, so its question stays undecided."""


@contextmanager
def blaming(name: object, kind: type[McwcError] | None = None) -> Iterator[None]:
    """Put a file's name before errors of this kind; by default, bad input and false claims."""
    kinds = kind or (InputError, InvalidError)
    try:
        yield
    except kinds as error:
        raise type(error)(f"{name}: {error}") from error
