"""All codes of one size, up to equivalence."""

from dataclasses import dataclass, field
from math import factorial, inf, prod

from mcwc_search.analysis.graph import CodeGraph
from mcwc_search.analysis.running import before_deadline
from mcwc_search.bounds.upper import quick_bound
from mcwc_search.certificates.upper_bounds import check_bound
from mcwc_search.checks.words import check_code
from mcwc_search.core.code import Code
from mcwc_search.core.errors import CrashError, InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Progress, Report, silent


@dataclass(frozen=True)
class CodeClass:
    """One class of equivalent codes, as `classify` lists it.

    Attributes:
        code: One code of the class, whose words have been checked.
        group_order: The number of automorphisms that each code of the class has.

    Example:
        >>> import mcwc_search as mcwc
        >>> mcwc.classify("A(7,4,3)", 7, time_limit=float("inf")).classes
        [CodeClass(code=<Code A(7,4,3), size 7>, group_order=168)]
    """

    code: Code
    group_order: int


@dataclass(frozen=True)
class Classification:
    """What `classify` found. Look at `complete` before you rely on the list of classes.

    Attributes:
        parameters: The parameters of the codes.
        size: The number of words in each code.
        classes: The classes, with the largest groups first. No two are equivalent.
        complete: Whether the search came to its end, so that every code is in one of the classes.
        detail: Why the list is not complete, or why it is empty. Otherwise this is "".
        interrupted: Whether the search was stopped by Ctrl-C.

    Example:
        >>> import mcwc_search as mcwc
        >>> fano_planes = mcwc.classify("A(7,4,3)", 7, time_limit=float("inf"))
        >>> fano_planes.complete, len(fano_planes.classes), fano_planes.code_count
        (True, 1, 30)
    """

    parameters: Parameters
    size: int
    classes: list[CodeClass] = field(repr=False)
    complete: bool
    detail: str = ""
    interrupted: bool = False

    @property
    def code_count(self) -> int:
        """The number of different codes in all the listed classes together."""
        parts = self.parameters.parts
        within_parts = prod(factorial(length) for _, length in parts) if self.classes else 1
        exchanges = prod(factorial(parts.count(part)) for part in set(parts))
        # By the orbit-stabiliser theorem, a class has a code for each coset of its group.
        return sum(within_parts * exchanges // each.group_order for each in self.classes)


@dataclass(frozen=True, kw_only=True)
class _ClassFound(Progress):
    """A report that carries a new class. So the class is kept even if the search is then killed."""

    new_class: CodeClass


def classify_codes(
    parameters: Parameters, size: int, deadline: float = inf, report: Report = silent
) -> Classification:
    """List the classes, or as many of them as are found before the deadline."""
    # These are imported late, so that the public API loads no search.
    from mcwc_search.bounds.exhaustion.checking import require_exhaustible
    from mcwc_search.bounds.exhaustion.classes import KERNEL
    from mcwc_search.engines.workers.kernels import compile_kernels

    bound = quick_bound(parameters)
    if size > bound.value:
        check_bound(parameters, bound, report)
        detail = f"{bound} allows at most {bound.value:,}"
        return Classification(parameters, size, [], complete=True, detail=detail)
    require_exhaustible(tuple(parameters.parts), size)

    classes = []

    def collect(progress: Progress) -> None:
        if isinstance(progress, _ClassFound):
            check_code(progress.new_class.code)
            classes.append(progress.new_class)
            progress = Progress(f"classifying, with {len(classes):,} found so far")
        report(progress)

    why_stopped, interrupted = "", False
    try:
        # Compiling does not count towards the time limit, so it must not be left to the child.
        compile_kernels([KERNEL], report)
        before_deadline(_report_classes, (parameters, size), deadline, collect)
    except TimeoutError:
        why_stopped = "the time ran out"
    except KeyboardInterrupt:
        why_stopped, interrupted = "the search was interrupted", True
    except (InputError, CrashError) as error:
        why_stopped = str(error)
    classes.sort(key=lambda each: (-each.group_order, each.code.words.tolist()))
    if why_stopped:
        return Classification(parameters, size, classes, False, why_stopped, interrupted)
    detail = "" if classes else "an exhaustive search finds none"
    return Classification(parameters, size, classes, complete=True, detail=detail)


def _report_classes(parameters: Parameters, size: int, report: Report) -> None:
    from mcwc_search.analysis.listing import ClassLister, splits_for_listing

    report(Progress("classifying"))
    lister = ClassLister(parameters, splits_for_listing(parameters, size))
    for _, code in lister.representatives(size):
        graph = CodeGraph(code)
        group_order = graph.automorphism_count() * graph.twin_permutation_count()
        report(_ClassFound("classifying", new_class=CodeClass(code, group_order)))
