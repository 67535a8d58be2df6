"""The table of loop methods. A new one is a function that returns a `Split`, and a row here."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ..errors import OptionError
from ..flow.flow import Flow
from ..text.lists import quoted
from ..text.option_names import option
from ..values.options import refuse_unknown
from ..values.types import Progress
from .canonical import canonical_split
from .chosen import chosen_split
from .options import DEFAULTS, LoopOptions
from .peeling import shortest_first_split, widest_first_split
from .spanning_tree import tree_split
from .split import Split


class Method(NamedTuple):
    split: Callable[[Flow, LoopOptions, Progress | None], Split]
    needs_balance: bool
    """Whether elasticities that were rounded for print must be balanced first."""


METHODS = {
    "canonical": Method(canonical_split, needs_balance=True),
    "shortest-first": Method(shortest_first_split, needs_balance=False),
    "widest-first": Method(widest_first_split, needs_balance=False),
    "spanning-tree": Method(tree_split, needs_balance=False),
    "chosen": Method(chosen_split, needs_balance=True),
}
AUTOMATIC = tuple(name for name in METHODS if name != "chosen")
"""Those that need nothing from the user."""


def loop_options(keywords: Mapping[str, Any]) -> LoopOptions:
    if not keywords:
        return DEFAULTS
    refuse_unknown(keywords, LoopOptions.__dataclass_fields__, "loops")
    if (method := keywords.get("method", DEFAULTS.method)) not in list(METHODS):
        raise OptionError(f"There is no method {method!r}. Use {quoted(AUTOMATIC, last='or')}.")
    return LoopOptions(**keywords)


def refuse_idle_limits(options: LoopOptions) -> LoopOptions:
    """For a user's own options. A result keeps its limits when it is split in another way."""
    for name in ("max_cycles", "threshold", "max_loops", "max_work"):
        if options.method != "canonical" and getattr(options, name) != getattr(DEFAULTS, name):
            raise OptionError(
                f"{option(name)} limits the canonical method alone, and '{options.method}' always "
                "gives a complete split. Leave it out."
            )
    return options
