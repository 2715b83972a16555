"""The link to a Dask scheduler, and the checks that a worker must pass before it gets a job."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pkgutil import resolve_name
from typing import Any

from mcwc_search.core.errors import CrashError, InputError
from mcwc_search.engines.workers import remote
from mcwc_search.engines.workers.version import LOADED_DIGEST

_CONNECT_SECONDS = 10
# A scheduler or a new worker that is silent for this long counts as lost. The time is generous, so
# that one that is merely busy does not.
_REPLY_SECONDS = 30
_CLOSE_SECONDS = 3
_RELEASE = "mcwc_search:__version__"


class Connection:
    """A Dask `client` that is connected to the scheduler at `address`. `connect` makes one."""

    def __init__(self, client: Any, address: str) -> None:
        self.client = client
        self.address = address

    def threads(self) -> dict[str, int]:
        """A map from each worker's address to its number of threads."""
        with self.watched():
            return dict(self.client.nthreads(callback_timeout=_REPLY_SECONDS))

    @contextmanager
    def watched(self) -> Iterator[None]:
        """Raise `CrashError` if the scheduler is lost before or within this block.

        Dask signals such a loss by many kinds of error, and sometimes only by the client's status.
        """
        lost = CrashError(f"the Dask scheduler at {self.address} was lost")
        if self.client.status != "running":
            raise lost
        try:
            yield
        except Exception as error:
            if isinstance(error, OSError) or self.client.status != "running":
                raise lost from error
            raise

    def objection(self, worker: str) -> str | None:
        """The reason to refuse this worker, or None if it runs the same source as we do."""
        try:
            # We ask through the standard library, which works whatever version the worker has.
            its_release = self._ask(worker, resolve_name, _RELEASE)
            our_release = resolve_name(_RELEASE)
            if its_release != our_release:
                return f"it has version {its_release} of mcwc-search, and this is {our_release}"
            loaded, on_disk = self._ask(worker, remote.digests)
        except Exception as error:
            # If the real cause is that the scheduler was lost, this raises an error that says so.
            self.threads()
            if isinstance(error, TimeoutError):
                return f"it gave no answer in {_REPLY_SECONDS} s"
            return f"it cannot import this version of mcwc_search: {error!r:.200}"
        if on_disk != LOADED_DIGEST:
            return f"it has another version of the source: {on_disk}, and this is {LOADED_DIGEST}"
        if loaded != LOADED_DIGEST:
            return "it still runs the version that it had before an upgrade; restart it"
        return None

    def _ask(self, worker: str, function: Callable[..., object], *arguments: object) -> Any:
        """The result of calling the function on that worker."""
        replies = self.client.run(
            function, *arguments, workers=[worker], callback_timeout=_REPLY_SECONDS
        )
        return replies[worker]


@contextmanager
def connect(address: str) -> Iterator[Connection]:
    """Connect to the scheduler for the length of a block. Raises `InputError` if that fails."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask: run pip install ".[cluster]" in the checkout'
        ) from None
    if address.startswith(("tls://", "wss://")):
        _require_credentials(address)
    with _without_dask_logs():
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except Exception as error:
            cause = " ".join(str(error).split())[:200]
            raise InputError(f"no Dask scheduler answers at {address}: {cause}") from error
        try:
            yield Connection(client, address)
        finally:
            with suppress(OSError):
                client.close(_CLOSE_SECONDS)


def _require_credentials(address: str) -> None:
    """Raise `InputError` unless Dask's configuration has usable TLS credentials for a client."""
    from distributed import Security

    try:
        context = Security().get_connection_args("client")["ssl_context"]
    except (OSError, ValueError) as error:
        raise InputError(f"the TLS credentials for {address} cannot be used: {error}") from error
    if context is None:
        raise InputError(
            f"{address} needs TLS credentials: set ca-file, client.cert and client.key under "
            "distributed.comm.tls in Dask's configuration"
        )


@contextmanager
def _without_dask_logs() -> Iterator[None]:
    """Silence Dask, which logs a traceback for each job that a fault affects. We print one line."""
    names = ("distributed", "distributed.client", "tornado", "asyncio")
    loggers = list(map(logging.getLogger, names))
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
