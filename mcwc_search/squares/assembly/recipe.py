"""A recipe: the steps of a plan as a list, with the words of its ingredients inside.

A certificate stores the recipe of a large code in place of its words. A recipe depends neither on
the planner nor on the stored squares, so it rebuilds the same words in every release.
docs/certificate-format.md describes its JSON form.
"""

from dataclasses import dataclass

from mcwc_search.core import limits, records
from mcwc_search.core.compact.cyclic_json import orbits_json, read_orbits
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.progress import Report, silent
from mcwc_search.core.records import Json, Record
from mcwc_search.core.square import Square
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.squares.assembly.even_gdd import EvenGdd
from mcwc_search.squares.assembly.steps import (
    AddedPositions,
    AssemblyStep,
    Frame,
    Ingredient,
    Padding,
)


@dataclass(frozen=True)
class Recipe:
    """Each step may use the squares of earlier steps, and the last one makes the result."""

    steps: tuple[AssemblyStep, ...]

    def build(self, report: Report = silent) -> Square:
        """Carry out the steps. The caller must still check the square that this returns."""
        self._require_buildable()
        built: dict[SquareSpec, Square] = {}
        for step in self.steps:
            built[step.spec] = step.build(built, report)
        return built[self.steps[-1].spec]

    def _require_buildable(self) -> None:
        """A recipe may come from a file, so check its order and its size before building."""
        made: set[SquareSpec] = set()
        for step in self.steps:
            limits.require_within("words to build", step.spec.size, limits.BUILT_WORDS)
            for need in step.needs:
                if need not in made:
                    raise InvalidError(f"the recipe uses {need} before it makes one")
            made.add(step.spec)

        ingredient_words = sum(
            len(step.base) for step in self.steps if isinstance(step, Ingredient)
        )
        limits.require_within(
            "words in the ingredients of a recipe", ingredient_words, limits.INGREDIENT_WORDS
        )
        all_words = sum(step.spec.size for step in self.steps)
        limits.require_within("words in all steps of a recipe", all_words, limits.RECIPE_WORDS)

    def to_json(self) -> list[Json]:
        return [_step_json(step) for step in self.steps]

    @classmethod
    def from_json(cls, items: list[Record]) -> "Recipe":
        limits.require_within("steps of a recipe", len(items), limits.RECIPE_STEPS)
        steps: list[AssemblyStep] = []
        for item in items:
            previous = steps[-1].spec if steps else None
            steps.append(_read_step(item, previous))
        if not steps:
            raise InputError("the recipe has no step")
        return cls(tuple(steps))


def _step_json(step: AssemblyStep) -> Json:
    match step:
        case Ingredient(spec, base):
            return {
                "step": "ingredient",
                "square": records.square_json(spec),
                "orbits": orbits_json(base),
            }
        case Frame(gdd, heavy_points, added, plain_group):
            return {
                "step": "frame",
                "field": {"order": gdd.order, "polynomial": list(gdd.polynomial)},
                "groups": list(gdd.groups),
                "punctured": gdd.punctured,
                "heavy_points": heavy_points,
                "added": added._asdict(),
                "plain_group": plain_group,
            }
        case Padding(points=points, rows=rows, swap=swap):
            # The source is not written, since it is always the square of the previous step.
            return {"step": "padding", "points": points, "rows": rows, "swap": swap}


def _read_step(item: Record, previous: SquareSpec | None) -> AssemblyStep:
    match item.text("step"):
        case "ingredient":
            spec = records.read_square(item.child("square"))
            return Ingredient(spec, read_orbits(item.child("orbits"), spec.parameters))
        case "frame":
            return _read_frame(item)
        case "padding" if previous is not None:
            return Padding(previous, item.number("points"), item.number("rows"), item.flag("swap"))
    raise InputError(
        f"{item.path}: a step must be an ingredient, a frame, or padding after another step"
    )


def _read_frame(item: Record) -> Frame:
    field = item.child("field")
    added = item.child("added")
    gdd = EvenGdd(
        order=field.number("order"),
        polynomial=field.numbers("polynomial"),
        groups=item.numbers("groups"),
        punctured=item.flag("punctured"),
    )
    return Frame(
        gdd=gdd,
        heavy_points=item.number("heavy_points"),
        added=AddedPositions(added.number("rows"), added.number("points")),
        plain_group=item.number("plain_group") if "plain_group" in item else None,
    )
