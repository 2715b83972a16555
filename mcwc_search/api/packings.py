"""Finding the small codes of weights 5 and 6, and checking the theorem for weight five.

This is the work of `mcwc-search ingredients --weight W` and `mcwc-search theorem --weight 5`.
"""

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from mcwc_search.checks.counting import pair_bound
from mcwc_search.checks.words import check_code
from mcwc_search.codes.constructions.packings import weight_five
from mcwc_search.codes.constructions.packings.store import (
    SURVEYED,
    THEOREM,
    Collection,
    SmallCode,
    collection_text,
    damaged,
    packing_parameters,
    read_collection,
)
from mcwc_search.core import files
from mcwc_search.core.errors import InputError, InvalidError, McwcError
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.workers.pool import Event, run_jobs

# The argument by prime gaps starts at v = 175, or 351 points, so every case before it is built.
LAST_BUILT_N1 = 400


@dataclass(frozen=True)
class CheckedWeightFive:
    """How many stored frames and codes were checked, and how many codes and words were built."""

    stored_frames: int
    stored_codes: int
    built_codes: int
    built_words: int


def collections_of_weight(weight: int) -> list[Collection]:
    return [collection for collection in (THEOREM, *SURVEYED) if sum(collection.weights) == weight]


def checked_collection(collection: Collection, results: Path) -> list[SmallCode]:
    """The codes of the collection, with every word checked. An `InputError` names any fault."""
    codes = read_collection(collection, results)
    for code in codes:
        # Asking for the words checks them.
        _ = code.words
    if collection.is_for_theorem:
        try:
            weight_five.Induction(codes).require_ingredients()
        except InvalidError as error:
            raise damaged(collection.path(results), sum(collection.weights), error) from error
    return codes


def has_collection(collection: Collection, results: Path) -> bool:
    """Whether the folder has a valid file for the collection."""
    try:
        checked_collection(collection, results)
    except McwcError:
        return False
    return True


def find_collections(
    collections: Sequence[Collection],
    results: Path,
    options: SearchOptions,
    scheduler: str | None,
    wait: float,
) -> Generator[Event, None, None]:
    """Find the collections in parallel, and write each one as it arrives.

    This yields the events of the jobs, where job i is for `collections[i]`.
    """
    for folder in {collection.path(results).parent for collection in collections}:
        files.make_folder(folder)
        files.require_writable(folder / "any")
        files.remove_stale_partials(folder)
    jobs = [(collection, options.seed) for collection in collections]
    with closing(run_jobs(_find, jobs, options.jobs, scheduler, wait)) as events:
        for event in events:
            if event.kind == "done":
                files.write_text(collections[event.job].path(results), event.value)
            yield event


def _find(collection: Collection, seed: int, report: Report) -> str:
    """Search for the collection, check it, and return the text of its file."""
    # This is imported late, since the check of the theorem needs no search.
    from mcwc_search.codes.constructions.packings.survey import find_collection

    codes = list(find_collection(collection, seed, report))
    for code in codes:
        _ = code.words
    return collection_text(collection, codes)


def check_weight_five(results: Path | None = None, report: Report = silent) -> CheckedWeightFive:
    """Check the finite part of the proof in docs/weight-five.md, or raise `InvalidError`.

    The ingredients are those of the folder `results`, or the shipped ones.
    """
    try:
        ingredients = checked_collection(THEOREM, results or files.data_folder("results"))
    except InputError as error:
        raise InvalidError(str(error)) from error
    induction = weight_five.Induction(ingredients)

    all_points = range(weight_five.LEAST_POINTS, LAST_BUILT_N1 + 1)
    words = 0
    for n1 in all_points:
        # The number of words so far grows with the cube of n1.
        report(Progress("building and checking codes", n1**3, LAST_BUILT_N1**3))
        lengths = (n1, weight_five.least_second_length(n1))
        parameters = packing_parameters(lengths, weight_five.WEIGHTS)
        code = induction.full_code(n1).code(parameters)
        check_code(code)
        if not len(code) == weight_five.full_size(n1) == pair_bound(parameters):
            raise InvalidError(f"the code for {parameters} has {len(code)} words, and is not full")
        words += len(code)
    return CheckedWeightFive(
        stored_frames=len(weight_five.BLOCK_SIZES),
        stored_codes=len(weight_five.stored_values_of_v()),
        built_codes=len(all_points),
        built_words=words,
    )
