"""The command `rates`, which compares two lower bounds on the asymptotic rate of these codes.

In the paper's notation, omega is the relative weight w/n of a part, and delta is the relative
distance d/(mn).
"""

from pathlib import Path
from typing import Annotated, NamedTuple

from typer import Option

from mcwc_search.bounds.rates import concatenation_rate, gilbert_varshamov_rate, largest_delta
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, note_unused, print_json, warn
from mcwc_search.core import files
from mcwc_search.core.errors import InputError

_PLOT_FORMATS = ("png", "svg", "pdf")
_PLOT_STEPS = 200

_OMEGA = "The weight of a part divided by its length, such as 0.25 or 1/3."
_DELTA = "Give the rates at this one relative distance, instead of a table."
_STEPS = "How many steps the table takes from 0 to the largest relative distance."
_PLOT = "Plot both rates in this file, whose name ends in .png, .svg or .pdf."


class _Rates(NamedTuple):
    """A row of the table. The names of the fields are the keys of --json."""

    delta: float
    concatenation: float | None
    gilbert_varshamov: float


def rates(
    omega: Annotated[str, Option(metavar="W/N", help=_OMEGA)] = "1/2",
    delta: Annotated[float | None, Option(help=_DELTA)] = None,
    steps: Annotated[int, Option(min=1, max=10_000, help=_STEPS)] = 10,
    plot: Annotated[Path | None, flag.file_option("--plot", "-o", help=_PLOT)] = None,
    as_json: flag.AsJson = False,
) -> Exit:
    relative_weight = _read_omega(omega)
    if delta is None:
        rows = _table(relative_weight, steps)
    else:
        note_unused("with --delta", "--steps")
        rows = [_rates_at(delta, relative_weight)]
    if plot:
        _plot_rates(relative_weight, plot)
        warn(f"wrote {plot}")
    if as_json:
        print_json(
            {
                "omega": relative_weight,
                "largest_delta": largest_delta(relative_weight),
                "rates": [row._asdict() for row in rows],
            }
        )
    else:
        _print_table(relative_weight, rows)
    return Exit.YES


def _read_omega(text: str) -> float:
    numerator, _, denominator = text.partition("/")
    try:
        return float(numerator) / float(denominator or 1)
    except (ValueError, ZeroDivisionError):
        raise InputError(f"cannot read omega {text[:40]!r}: write it like 0.25 or 1/3") from None


def _rates_at(delta: float, omega: float) -> _Rates:
    return _Rates(delta, concatenation_rate(delta, omega), gilbert_varshamov_rate(delta, omega))


def _table(omega: float, steps: int) -> list[_Rates]:
    end = largest_delta(omega)
    return [_rates_at(end * step / steps, omega) for step in range(steps + 1)]


def _print_table(omega: float, rows: list[_Rates]) -> None:
    print(f"omega = {omega:g}; both rates are 0 from delta = {largest_delta(omega):g} on")
    print("delta   concatenation  Gilbert-Varshamov")
    for row in rows:
        concatenation = "-" if row.concatenation is None else f"{row.concatenation:.4f}"
        print(f"{row.delta:.4f}  {concatenation:>13}  {row.gilbert_varshamov:17.4f}")
    if rows[0].concatenation is None:
        print("Concatenation needs omega or 1 - omega to be 1/q for a whole number q.")


def _plot_rates(omega: float, path: Path) -> None:
    file_format = path.suffix.removeprefix(".").lower()
    if file_format not in _PLOT_FORMATS:
        raise InputError(f"the name of a plot must end in .png, .svg or .pdf, and {path} does not")
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError(
            'a plot needs matplotlib: run pip install ".[plot]" in the checkout'
        ) from None

    rows = _table(omega, _PLOT_STEPS)
    deltas = [row.delta for row in rows]
    figure = Figure(figsize=(6, 4), layout="constrained")
    axes = figure.subplots()
    axes.plot(deltas, [row.gilbert_varshamov for row in rows], label="Gilbert-Varshamov")
    if rows[0].concatenation is not None:
        axes.plot(deltas, [row.concatenation or 0 for row in rows], "--", label="concatenation")
    axes.set(xlabel=r"relative distance $\delta$", ylabel="rate", title=rf"$\omega$ = {omega:g}")
    axes.set(xlim=(0, deltas[-1]), ylim=(0, None))
    axes.legend()
    with files.atomic_writer(path) as file:
        figure.savefig(file, format=file_format, dpi=150)
