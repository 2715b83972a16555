"""What `mcwc-search theorem` checks: the finite part of the proof in docs/theorem.md.

The stored squares and proofs are certificates, so they are verified here. The checks of the designs
and of the plans need no certificate, and are in `squares/theorem.py`.
"""

from dataclasses import dataclass
from pathlib import Path

from mcwc_search.api.ingredients import check_stored
from mcwc_search.core.errors import InvalidError, McwcError
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.squares.assembly.ingredient_store import needs_proof, open_store
from mcwc_search.squares.theorem import check_gdds, check_plans, stored_squares


@dataclass(frozen=True)
class Checked:
    """How many ingredients, GDDs and plans were checked.

    `exceptions` maps each pair (n1,n2) that falls short of the Johnson bound to its proved value.
    """

    ingredients: int
    exceptions: dict[tuple[int, int], int]
    gdds: int
    plans: int


def check_theorem(results: Path | str | None = None, report: Report = silent) -> Checked:
    """Raise `InvalidError` at the first ingredient, proof, design or plan that does not hold.

    The ingredients and proofs are those of the folder `results`, or the shipped ones.
    """
    store = open_store(results)
    specs = stored_squares()
    exceptions = {}
    for done, spec in enumerate(specs):
        report(Progress("checking ingredients and proofs", done, len(specs)))
        try:
            certificate = check_stored(spec, store.folder)
        except McwcError as error:
            raise InvalidError(str(store.damaged(spec, error))) from error
        if needs_proof(spec):
            exceptions[spec.points, spec.rows] = certificate.size
    return Checked(
        ingredients=len(specs) - len(exceptions),
        exceptions=exceptions,
        gdds=check_gdds(),
        plans=check_plans(report),
    )
