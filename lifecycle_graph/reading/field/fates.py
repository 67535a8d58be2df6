"""The stages of a census, what counts as death, and the rates that a sample gives."""

import re
from collections.abc import Iterator, Sequence

from ...errors import OptionError
from ...stages.labels import DEAD
from ...stages.runs import items_of
from ...text.lists import listing, quoted
from ...text.option_names import option
from ...values.types import Array
from ..options import ReadOptions
from ..selection import same

FEW = 10


def is_death(text: str, options: ReadOptions) -> bool:
    return bool(DEAD.fullmatch(text)) or any(same(text, str(x)) for x in items_of(options["dead"]))


def refuse_unused_death(fates: Sequence[str], options: ReadOptions) -> None:
    for label in items_of(options["dead"]):
        if not any(same(fate, str(label)) for fate in fates):
            raise OptionError(
                f"No fate is {option('dead', label)}. The fates are {quoted(fates, 20)}."
            )


def stated_stages(seen: Sequence[str], options: ReadOptions) -> list[str] | None:
    if not options["stages"]:
        return None
    names = (
        options["stages"].split(",") if isinstance(options["stages"], str) else options["stages"]
    )
    stages = [" ".join(str(name).split()) for name in names]
    missing = [name for name in seen if not any(same(name, stage) for stage in stages)]
    if missing or len({stage.casefold() for stage in stages}) < len(stages):
        raise OptionError(
            f"List each stage once in {option('stages')}. The data have {quoted(seen, 30)}."
        )
    return stages


def numbered_order(stages: Sequence[str]) -> list[int] | None:
    """If the names differ only in their numbers, as "1", "2", "10" or "0-5 cm", "5-10 cm"."""
    numbers = [re.findall(r"\d+(?:\.\d+)?", stage) for stage in stages]
    words = {re.sub(r"[\W\d]", "", stage).casefold() for stage in stages}
    if not all(numbers) or len(words) > 1:
        return None
    keys = [(float(n[0]), "<" not in stage) for n, stage in zip(numbers, stages, strict=True)]
    return sorted(range(len(stages)), key=keys.__getitem__)


def sample_warnings(
    stages: Sequence[str], sizes: Array, breeds: bool, advice: str
) -> Iterator[str]:
    pairs = list(zip(stages, sizes.tolist(), strict=True))
    if none := [stage for stage, size in pairs if not size]:
        yield (
            f"No individual of {quoted(none)} was followed, so the model has all of them die. "
            "Pool more years, or join the stage to a neighbour."
        )
    if few := [f"'{stage}' ({size:g})" for stage, size in pairs if 0 < size < FEW]:
        yield f"Few individuals were followed of {listing(few)}, so those rates are rough."
    if not breeds:
        remedy = advice or f"Name them with {option('offspring')}."
        yield f"No offspring were found, so this is survival alone. {remedy}"
