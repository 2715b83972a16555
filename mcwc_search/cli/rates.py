"""The command on the asymptotic rates."""

from pathlib import Path
from typing import Annotated

from typer import Option

from mcwc_search.bounds.rates import concatenation_rate, gilbert_varshamov_rate, largest_delta
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, note_unused, print_json, warn
from mcwc_search.core import files
from mcwc_search.core.errors import InputError

_PLOT_FORMATS = ("png", "svg", "pdf")


def rates(
    omega: Annotated[
        str, Option(metavar="W/N", help="The relative weight, such as 0.25 or 1/3.")
    ] = "1/2",
    delta: Annotated[
        float | None, Option(help="One relative distance, in place of the range.")
    ] = None,
    steps: Annotated[int, Option(min=1, max=10_000, help="Intervals in the table.")] = 10,
    plot: Annotated[
        Path | None, flag.file_option("--plot", "-o", help="Draw both rates: .png, .svg or .pdf.")
    ] = None,
    as_json: flag.AsJson = False,
) -> Exit:
    try:
        above, _, below = omega.partition("/")
        weight = float(above) / float(below or 1)
    except (ValueError, ZeroDivisionError):
        raise InputError(f"cannot read omega {omega[:40]!r}: write it like 0.25 or 1/3") from None
    if delta is not None:
        note_unused("with --delta", "--steps")
    end = largest_delta(weight)
    deltas = [end * k / steps for k in range(steps + 1)] if delta is None else [delta]
    rows = [(d, concatenation_rate(d, weight), gilbert_varshamov_rate(d, weight)) for d in deltas]
    if plot:
        _plot_rates(weight, plot)
        warn(f"wrote {plot}")
    if as_json:
        named = [
            dict(zip(("delta", "concatenation", "gilbert_varshamov"), row, strict=True))
            for row in rows
        ]
        print_json({"omega": weight, "largest_delta": end, "rates": named})
        return Exit.YES
    print(f"omega = {weight:g}; both rates are 0 from delta = {end:g} on")
    print("delta   concatenation  Gilbert-Varshamov")
    for d, concatenation, greedy in rows:
        shown = "-" if concatenation is None else f"{concatenation:.4f}"
        print(f"{d:.4f}  {shown:>13}  {greedy:17.4f}")
    if rows[0][1] is None:
        print("Concatenation needs omega or 1 - omega to be 1/q for a whole number q.")
    return Exit.YES


def _plot_rates(omega: float, path: Path) -> None:
    if (kind := path.suffix[1:].lower()) not in _PLOT_FORMATS:
        raise InputError(f"the name of a plot must end in .png, .svg or .pdf, and {path} does not")
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError(
            'a plot needs matplotlib: run pip install ".[plot]" in the checkout'
        ) from None
    figure = Figure(figsize=(6, 4), layout="constrained")
    axes, deltas = figure.subplots(), [largest_delta(omega) * k / 200 for k in range(201)]
    axes.plot(deltas, [gilbert_varshamov_rate(d, omega) for d in deltas], label="Gilbert-Varshamov")
    if concatenation_rate(0, omega) is not None:
        axes.plot(
            deltas, [concatenation_rate(d, omega) or 0 for d in deltas], "--", label="concatenation"
        )
    axes.set(xlabel=r"relative distance $\delta$", ylabel="rate", title=rf"$\omega$ = {omega:g}")
    axes.set(xlim=(0, deltas[-1]), ylim=(0, None))
    axes.legend()
    with files.atomic_writer(path) as file:
        figure.savefig(file, format=kind, dpi=150)
