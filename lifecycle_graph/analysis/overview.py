"""A coarser view of a model whose single loops say little."""

from collections.abc import Iterator

from ..document.blocks import Advice, Block
from ..flow.merging import merging_of
from ..loops.options import DEFAULTS
from ..text.lists import listing
from ..text.option_names import either
from .merged import Merged
from .result import Result

_MOST_STAGES_UNMERGED, _CLASSES = 6, 4


def overview(result: Result, whole_cycle: Result, top: int) -> Iterator[Block]:
    """`whole_cycle` is the result with its phases multiplied, or else the same result."""
    fine, coarse, changes = result, whole_cycle, []
    if coarse is not fine:
        changes.append(f"the {'mean ' * result._source.has_random_years}phases multiplied into one")
    if len(result.names.stages[0]) > _MOST_STAGES_UNMERGED:
        fine, coarse = (
            Merged(view, merging_of(view.names, view._elasticity, _CLASSES), DEFAULTS)
            for view in (fine, coarse)
        )
        changes.append(f"the stages merged into {_CLASSES} classes of about equal elasticity")
    if changes:
        yield coarse.loops._table(top, f"The largest loops with {listing(changes)}:")
    if result._has_lives:
        yield from fine.lives("route").document(top).blocks
    elif not changes:
        yield result.loops.groups("duration").table(top)
    classes = either(python=".merge({'small': '1..3'})", command="--merge 'small=1..3'")
    seasons = either(
        python="model.merge_phases({'wet': '1..6'})", command="--merge-phases 'wet=1..6'"
    )
    yield Advice(
        "",
        "Choose classes that differ in how they live, such as seeds, juveniles and breeders, as in "
        + f"{classes}."
        + f" Seasons are made with {seasons}." * result.names.periodic,
    )
