"""The ways in which a result is shown.

Each is a generic function. The file beside a result registers its own, as in
`@views.table.register(Lives)`. So a view imports its result, and a result imports no view.
"""

from collections.abc import Iterable, Mapping
from functools import singledispatch
from typing import TYPE_CHECKING, Any

from ..document.blocks import Block
from ..document.document import Document, Table
from ..document.html import to_html
from ..document.json import VERSION
from ..drawing.life_cycle import LifeCycle
from ..drawing.options import ChartOptions, DiagramOptions
from ..errors import OptionError
from ..text.option_names import option
from ..values.types import FilePath

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DEFAULT_TOP = 15


def or_default(top: int | None, default: int = DEFAULT_TOP) -> int:
    return default if top is None else top


@singledispatch
def table(result: object, top: int | None) -> Table:
    """The main table. None keeps every row."""
    raise NotImplementedError


@singledispatch
def blocks(result: object, top: int | None, **more: Any) -> Iterable[Block]:
    """All that is printed. None keeps as many rows as are easy to read."""
    return [table(result, top)]


@singledispatch
def notebook(result: object) -> str:
    return to_html(list(blocks(result, None)))


@singledispatch
def json(result: object, top: int | None) -> dict[str, Any]:
    return {"version": VERSION, "rows": table(result, top).records()}


@singledispatch
def chart(result: object, top: int | None, look: ChartOptions, **more: Any) -> "Figure":
    raise NotImplementedError


@singledispatch
def notes(result: object) -> Iterable[str]:
    """A sentence on each reason to read the result with care."""
    raise NotImplementedError


@singledispatch
def life_cycle(result: object, options: DiagramOptions) -> LifeCycle:
    """What its diagram is drawn from."""
    raise NotImplementedError


@singledispatch
def worked_solution(result: object) -> Document:
    raise NotImplementedError


@singledispatch
def page(result: object, keywords: Mapping[str, Any], exercise: bool) -> str:
    raise NotImplementedError


@singledispatch
def write_variants(
    result: object, folder: FilePath, many: int, seed: int, keywords: Mapping[str, Any]
) -> None:
    raise OptionError(f"{option('variants')} needs the rates of a model's own stages.")
