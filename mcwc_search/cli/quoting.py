"""Quoting arguments for the user's shell, in the commands that we show or suggest."""

import re
import shlex
import sys

_PLAIN_ON_WINDOWS = re.compile(r"[\w./\\:-]+")


def quoted(argument: str, platform: str = sys.platform) -> str:
    r"""Put the argument in quotes if it needs them. On Windows, cmd.exe knows only double quotes.

    >>> print(*(quoted(text, "linux") for text in ("out/a.json", "my code.json", "A(8,4,4)")))
    out/a.json 'my code.json' 'A(8,4,4)'
    >>> print(*(quoted(text, "win32") for text in (r"out\a.json", "my code.json", "A(8,4,4)")))
    out\a.json "my code.json" "A(8,4,4)"
    """
    if platform != "win32":
        return shlex.quote(argument)
    return argument if _PLAIN_ON_WINDOWS.fullmatch(argument) else f'"{argument}"'
