"""The errors that the library raises on purpose. Each message is one line, written for a user."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy


class McwcError(Exception):
    """The base class of every error that the library raises on purpose.

    The message is one line that names the cause. Every such error can be pickled, so it can be
    sent from one process to another.

    Example:
        >>> import mcwc_search as mcwc
        >>> try:
        ...     mcwc.Code.from_supports("A(4,4,2)", [[0, 1, 2]])
        ... except mcwc.McwcError as error:
        ...     print(error)
        word 0 has weight 3, not 2
    """

    def __reduce__(self) -> tuple[object, ...]:
        # By default, pickle rebuilds an error by calling its class with the message. That fails
        # for a subclass whose constructor takes other arguments.
        return _unpickled, (type(self), self.args), vars(self)


def _unpickled(kind: type[McwcError], arguments: tuple[object, ...]) -> McwcError:
    return kind.__new__(kind, *arguments)


class InputError(McwcError, ValueError):
    """An argument is wrong, a file cannot be read, or the request is past a stated limit.

    It is also a `ValueError`. The command reports it with exit code 2.

    Example:
        >>> import mcwc_search as mcwc
        >>> mcwc.Code.from_matrix("A(4,4,2)", [[2, 0, 0, 0]])
        Traceback (most recent call last):
        mcwc_search.core.errors.InputError: the matrix may hold only the numbers 0 and 1
    """


class InvalidError(McwcError):
    """A code, square, design or certificate could be read, but it is not what it claims to be.

    The command reports it with exit code 1.

    Example:
        >>> import mcwc_search as mcwc
        >>> mcwc.Code.from_supports("A(4,4,2)", [[0, 7]])
        Traceback (most recent call last):
        mcwc_search.core.errors.InvalidError: word 0 has position 7, outside 0..3
    """


class CrashError(McwcError):
    """A solver or a worker process died, so the question that it was given stays undecided."""


@contextmanager
def blaming(name: object, kind: type[McwcError] | None = None) -> Iterator[None]:
    """Put a name, usually a file's, before the message of an error that the block raises.

    This applies to errors of the given kind, and by default to `InputError` and `InvalidError`.
    """
    kinds = kind or (InputError, InvalidError)
    try:
        yield
    except kinds as error:
        # The constructor of a subclass may take other arguments than a message.
        named = copy(error)
        named.args = (f"{name}: {error}",)
        raise named from error
