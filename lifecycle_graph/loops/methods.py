"""The table of loop methods. A new one is a function that returns a `Split`, and a row here."""

from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any, NamedTuple

from ..errors import OptionError
from ..flow.flow import Flow
from ..text.lists import quoted
from ..text.option_names import option
from ..values.options import completed
from ..values.types import Progress
from .canonical import canonical_split
from .chosen import chosen_split
from .options import DEFAULTS, LIMITS, LoopOptions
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
    options = completed(LoopOptions, keywords, "loops")
    if (method := options["method"]) not in list(METHODS):
        raise OptionError(f"There is no method {method!r}. Use {quoted(AUTOMATIC, last='or')}.")
    for routes, implied in ((options["loops"], "chosen"), (options["tree"], "spanning-tree")):
        if routes is not None:
            if options["method"] not in ("canonical", implied):
                raise OptionError("Give only one of a method, a list of loops and a tree.")
            options["method"] = implied
    if options["method"] == "chosen" and options["loops"] is None:
        loops = option("loops", flag="loop")
        raise OptionError(f"The method 'chosen' needs the loops: give them with {loops}.")
    for name in LIMITS:
        if not isinstance(value := options.get(name), Real) or not 0 <= float(value) < 1e18:
            raise OptionError(
                f"The value for {option(name)} is {value!r}. Give a finite number, 0 or more."
            )
    return options


def refuse_idle_limits(options: LoopOptions) -> LoopOptions:
    """For a user's own options. A result keeps its limits when it is split in another way."""
    for name in LIMITS:
        if options["method"] != "canonical" and options.get(name) != DEFAULTS.get(name):
            raise OptionError(
                f"{option(name)} limits the canonical method alone, and '{options['method']}' "
                "always gives a complete split. Leave it out."
            )
    return options
