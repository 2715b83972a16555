"""Draw the README's picture of the dashboard, from a real run. `make dashboard` calls this.

It solves the ingredients by SAT in a pseudo-terminal, and saves what that terminal shows once
a third of them are done. It needs a Unix system.
"""

import io
import os
import pty
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from rich.console import Console
from rich.terminal_theme import MONOKAI
from rich.text import Text

from mcwc_search.core.files import write_text

COLUMNS = 96
WORKERS = 4
ARGUMENTS = f"ingredients --engine cnf --results out --jobs {WORKERS}"
SHARE_DONE = 1 / 3

# The dashboard starts each redrawing by erasing the lines of the last one.
ERASE = re.compile(rb"\r\x1b\[2K(?:\x1b\[1A\x1b\[2K)*")

# Rich's own template draws a window, and loads a font from the network.
SVG_TEMPLATE = """\
<svg viewBox="0 0 {terminal_width} {terminal_height}" xmlns="http://www.w3.org/2000/svg">
<style>
.{unique_id}-matrix {{ font: {char_height}px "DejaVu Sans Mono", Menlo, Consolas, monospace; }}
{styles}
</style>
<defs>{lines}</defs>
<rect width="100%" height="100%" rx="8" fill="#0c0c0c"/>
{backgrounds}
<g class="{unique_id}-matrix">{matrix}</g>
</svg>
"""


def screens(terminal: int) -> Iterator[Text]:
    """Each complete drawing that the command makes on the terminal."""
    unfinished = b""
    while output := os.read(terminal, 2**16):
        *drawings, unfinished = ERASE.split(unfinished + output)
        for drawing in drawings:
            yield Text.from_ansi(drawing.decode().replace("\r\n", "\n"))


def is_worth_showing(screen: Text) -> bool:
    """Whether the run is well under way, and every worker is busy with a solver."""
    count = re.search(r"([\d,]+)/([\d,]+) squares", screen.plain)
    if not count:
        return False
    done, total = (int(number.replace(",", "")) for number in count.groups())
    return done >= SHARE_DONE * total and screen.plain.count("solving") == WORKERS


def capture_screen() -> Text:
    terminal, command_side = pty.openpty()
    settings = {"COLUMNS": str(COLUMNS), "TERM": "xterm-256color", "NO_COLOR": ""}
    with tempfile.TemporaryDirectory() as folder:
        run = subprocess.Popen(
            [sys.executable, "-m", "mcwc_search", *ARGUMENTS.split()],
            cwd=folder,
            env=os.environ | settings,
            stdout=subprocess.DEVNULL,
            stderr=command_side,
        )
        os.close(command_side)
        try:
            return next(filter(is_worth_showing, screens(terminal)))
        finally:
            # Once nobody reads the terminal, the command could wait for ever to write to it.
            os.close(terminal)
            run.terminate()
            run.wait()


def as_svg(screen: Text) -> str:
    console = Console(record=True, width=COLUMNS + 4, file=io.StringIO())
    for line in ["", f"$ mcwc-search {ARGUMENTS}", *screen.split(), ""]:
        console.print(Text("  ") + line, highlight=False)
    return console.export_svg(theme=MONOKAI, code_format=SVG_TEMPLATE, unique_id="dashboard")


if __name__ == "__main__":
    write_text(Path(sys.argv[1]), as_svg(capture_screen()))
