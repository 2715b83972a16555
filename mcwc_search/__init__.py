"""Search, assemble, bound and certify multiply constant-weight codes.

The names in `__all__` are the public API, and every later release keeps them working. Submodules
are internal. Start with `certify`, `search_square`, `search_code` or `verify`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

# The public names are imported when one of them is first used. The command and its worker processes
# need only a few modules each, and importing all of them would make every start slower.
if TYPE_CHECKING:
    from mcwc_search.api.public import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        # Tools ask a module for names such as `__wrapped__`, which must not cause the import.
        if name == "__all__" or not name.startswith("_"):
            public = import_module("mcwc_search.api.public")
            if name == "__all__" or name in public.__all__:
                return getattr(public, name)
        raise AttributeError(f"module 'mcwc_search' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), "__version__"]
