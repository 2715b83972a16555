"""Search, assemble, bound and certify multiply constant-weight codes.

The names in `__all__` are the public API; docs/api.md describes them. They load on first use, which
keeps the start of the command and of its worker processes short.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

if TYPE_CHECKING:
    from mcwc_search.api.public import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name == "__all__" or (name[0] != "_" and name in __getattr__("__all__")):
            return getattr(import_module("mcwc_search.api.public"), name)
        raise AttributeError(f"module 'mcwc_search' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), "__version__"]
