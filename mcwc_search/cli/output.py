"""Results on standard output; progress and notes on standard error."""

import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import IntEnum
from pathlib import Path

from mcwc_search import __version__
from mcwc_search.certificates.certificate import Certificate, parameters_json
from mcwc_search.certificates.results import SearchResult
from mcwc_search.cli.quoting import quoted
from mcwc_search.core import files
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Progress, Report
from mcwc_search.core.records import Json
from mcwc_search.core.text import printable

_QUIET_SECONDS = 0.8
_BAR_WIDTH = 20
PLAIN_INTERVAL = 5
# The endings that promise a reader some kind of content.
_ENDINGS = (".csv", ".tsv", ".xlsx", ".json", ".npy", ".txt", ".tex", ".html", ".svg", ".png")
_EXPORTS = {".npy": "npy", ".txt": "bits", ".tex": "latex"}


class Exit(IntEnum):
    YES = 0
    NO = 1
    BAD_CALL = 2
    UNDECIDED = 3
    INTERRUPTED = 130
    PIPE_CLOSED = 141


@dataclass
class Call:
    """The one call of the program that is under way, and the JSON object that it is to print."""

    arguments: Sequence[str] = ()
    result: Json | None = None
    unused: set[str] = field(default_factory=set)


call = Call()


def command_line() -> str:
    """The call, as a shell would take it, with the version as a comment."""
    return " ".join(["mcwc-search", *map(quoted, call.arguments)]) + f"  # version {__version__}"


def say(text: str) -> None:
    print(printable(text))


def warn(text: str) -> None:
    clear_line = "\r\x1b[K" if sys.stderr.isatty() else ""
    print(clear_line + printable(text), file=sys.stderr, flush=True)


def note_unused(when: str, *flags: str) -> None:
    """Tell of each of these flags that the call has, since it has no effect."""
    given = {argument.partition("=")[0] for argument in call.arguments}
    for flag in flags:
        if flag in given and flag not in call.unused:
            call.unused.add(flag)
            warn(f"note: {flag} has no effect {when}")


def write(path: Path, text: str, ending: str, advice: str = "") -> None:
    """`ending` is the usual one for this text. `advice` is for one who asked for another."""
    files.write_text(path, text)
    warn(f"wrote {path}")
    if path.suffix.lower() in _ENDINGS and path.suffix.lower() != ending:
        kind = ending[1:].upper()
        warn(f"note: despite its name, {path} holds {kind}" + (advice and f"; {advice}"))


def print_json(fields: Json) -> None:
    """The object is printed once the command has ended, with any error that is still to come."""
    call.result = fields


def describe_progress(progress: Progress) -> str:
    share = ""
    if progress.total:
        filled = "#" * (_BAR_WIDTH * progress.done // progress.total)
        share = f"[{filled:.<{_BAR_WIDTH}.{_BAR_WIDTH}}] {100 * progress.done // progress.total}%"
    return ", ".join(filter(None, (progress.stage, share, progress.engine, progress.group)))


@contextmanager
def progress_line(prefix: str = "", notes: list[str] | None = None) -> Iterator[Report]:
    """A callback for the library. Its latest report is shown once the work has taken a while."""
    latest, started, finished = Progress("working"), time.monotonic(), threading.Event()
    terminal = sys.stderr.isatty()

    def report(progress: Progress) -> None:
        nonlocal latest
        if progress.notice:
            warn(f"note: {prefix}{progress.stage}")
            if notes is not None:
                notes.append(progress.stage)
        else:
            latest = progress

    def tick() -> None:
        pause = _QUIET_SECONDS
        while not finished.wait(pause):
            line = printable(f"[{time.monotonic() - started:.0f} s] {describe_progress(latest)}")
            print(
                f"\r\x1b[K{line[:79]}" if terminal else line,
                end="" if terminal else "\n",
                file=sys.stderr,
                flush=True,
            )
            pause = 0.2 if terminal else PLAIN_INTERVAL
        if terminal and pause != _QUIET_SECONDS:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    ticker = threading.Thread(target=tick, daemon=True)
    ticker.start()
    try:
        yield report
    finally:
        finished.set()
        ticker.join()


def certificate_json(certificate: Certificate) -> Json:
    square = certificate.square_spec
    return {
        "status": certificate.status,
        "spec": str(certificate.parameters),
        "parameters": parameters_json(certificate.parameters),
        "square": square and str(square),
        "size": certificate.size,
        "lower_bound": certificate.size,
        "upper_bound": certificate.upper_bound,
        "reason": certificate.reason,
    }


def headline(parameters: Parameters, low: int, high: int) -> str:
    return f"{parameters} = {low}" if low == high else f"{low} <= {parameters} <= {high}"


def verdict(certificate: Certificate) -> str:
    """One line on what the certificate shows."""
    size, square = certificate.size, certificate.square_spec
    words = f"{size:,} word{'s' * (size != 1)}"
    if square and square.holes:
        return f"{square} exists: {words}"
    if certificate.status == "optimal":
        reason = f"{certificate.reason} allows no more"
        return f"{certificate.parameters} = {size}, optimal: {words} checked, and {reason}"
    bound = f"{certificate.upper_bound}, by {certificate.reason}"
    return f"{certificate.parameters} >= {size}: {words} checked; the upper bound is {bound}"


def provenance(certificate: Certificate) -> str:
    made = certificate.made_by
    if construction := made.get("construction"):
        top = construction["construction"] if isinstance(construction, dict) else construction
        return f"made by: {top}"
    seed = f"seed {made['seed']}" if "seed" in made else ""
    return "made by: " + ", ".join(filter(None, (made["engine"], made.get("group"), seed)))


def save(certificate: Certificate, output: Path | None) -> None:
    if output:
        write(output, certificate.to_json(), ".json", _conversion(output))


def _conversion(certificate: Path) -> str:
    """The command that gives what the name of this file asks for."""
    source, ending = quoted(str(certificate)), certificate.suffix.lower()
    if ending in (".svg", ".png"):
        return f"for a picture, run mcwc-search show {source} -o picture.svg"
    target = f"{_EXPORTS[ending]} -o words{ending}" if ending in _EXPORTS else "csv -o words.csv"
    return f"for the words, run mcwc-search export {source} --format {target}"


def finish_search(result: SearchResult, subject: str, output: Path | None, as_json: bool) -> Exit:
    """Print a search's result and write its certificate. The printing comes even if that fails."""
    certificate = result.certificate
    try:
        # A failed search must not put an empty code in the place of an earlier result.
        if (
            certificate
            and result.status != "infeasible"
            and certificate.size >= min(1, certificate.upper_bound)
        ):
            save(certificate, output)
        elif output:
            warn(f"note: nothing was written to {output}")
    finally:
        if as_json:
            found = certificate and certificate_json(certificate) | {"made_by": certificate.made_by}
            ending: Json = {"status": result.status, "detail": result.detail}
            if result.largest_under_group is not None:
                ending["largest_under_group"] = result.largest_under_group
            print_json((found or {"square": subject}) | ending)
        elif certificate:
            say(verdict(certificate))
            say(provenance(certificate))
            if result.detail:
                say(f"{result.status}: {result.detail}")
        elif result.status == "infeasible":
            say(f"infeasible: no such square exists, {subject}: {result.detail}")
        else:
            say(f"unknown: no {subject} was found: {result.detail}")
    if result.interrupted:
        return Exit.INTERRUPTED
    return {"infeasible": Exit.NO, "unknown": Exit.UNDECIDED}.get(result.status, Exit.YES)
