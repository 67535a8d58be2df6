"""Loops side by side: of several models with the same stages, or by several methods."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from .._types import FilePath
from ..display import Displayed
from ..errors import LifeCycleError, ModelError
from ..loops.cycles import Path
from ..loops.decomposition import Decomposition
from ..loops.loop import Loop
from ..loops.options import METHODS
from ..models import as_model
from ..models.names import Names, distinct
from ..wording import quoted
from .analyse import analyse
from .deterministic import Analysis
from .result import Result

_Key = tuple[Path, tuple[int, ...]]


class Row(NamedTuple):
    loop: Loop
    """As the first column that lists it has it."""
    elasticities: tuple[float | None, ...]
    """0 where a column does without the loop; None where it may be among the unlisted ones."""
    errors: tuple[float | None, ...]
    bounds: tuple[float, float] | None
    """The least and greatest loop elasticity, where methods are compared."""


class Aligned:
    """The loops of several decompositions, by their largest share in any."""

    def __init__(self, columns: Sequence[Decomposition | None]) -> None:
        self._columns = columns
        self._places: dict[_Key, dict[int, int]] = {}
        largest: dict[_Key, float] = {}
        for column, loops in enumerate(columns):
            for index, path in enumerate(loops._paths if loops else ()):
                assert loops
                key = path, tuple(loops._against.get(path, ()))
                self._places.setdefault(key, {})[column] = index
                largest[key] = max(
                    largest.get(key, 0.0), round(abs(loops._elasticities[index]), 12)
                )
        self._order = sorted(largest, key=lambda key: -largest[key])

    def __len__(self) -> int:
        return len(self._order)

    def rows(self, top: int | None, bounded: Decomposition | None = None) -> list[Row]:
        return [self._row(key, bounded) for key in self._order[:top]]

    def _row(self, key: _Key, bounded: Decomposition | None) -> Row:
        places = self._places[key]
        found = [c[places[i]] if c and i in places else None for i, c in enumerate(self._columns)]
        loop = next(loop for loop in found if loop)
        shares = tuple(
            own.elasticity if own else 0.0 if column and not _may_hold(column, key[0]) else None
            for own, column in zip(found, self._columns, strict=True)
        )
        bounds = None
        if bounded and bounded._bounds and not loop.against:
            fixed = bounded.unique and 0 in places
            low, high = bounded._bounds.of(key[0], fixed, loop.characteristic_elasticity)
            bounds = low * loop.duration, high * loop.duration
        return Row(
            loop, shares, tuple(own.standard_error if own else None for own in found), bounds
        )


def _may_hold(loops: Decomposition, path: Path) -> bool:
    steps = zip(path, (*path[1:], path[0]), strict=True)
    return not loops.complete and set(steps) <= set(loops._flow.arcs)


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Displayed):
    """What `compare` and `compare_methods` return."""

    decompositions: Mapping[str, Decomposition]
    """By the name of the model or method."""
    results: Mapping[str, Analysis]
    """Each model's analysis; empty where methods are compared."""
    _bounded: Decomposition | None = None

    @cached_property
    def _aligned(self) -> Aligned:
        return Aligned(list(self.decompositions.values()))

    def rows(self, top: int | None = None) -> list[Row]:
        """A row for each loop, by its largest share in any column."""
        return self._aligned.rows(top, self._bounded)

    def plot(self, path: FilePath | None = None, top: int = 10) -> Any:
        """A matplotlib figure of the largest loops, saved to `path` if one is given."""
        from ..drawing.plots import comparison_plot

        return comparison_plot(self, path, top)

    def __repr__(self) -> str:
        return f"<Comparison of {quoted(self.decompositions)}>"


def compare_methods(result: Result, bounds: bool) -> Comparison:
    columns = {method: result.decompose(method) for method in METHODS}
    if result._options.method in ("chosen", "spanning-tree"):
        columns[result._options.method] = result.loops
    return Comparison(columns, {}, columns["canonical"].with_bounds() if bounds else None)


def compare(models: Any, **options: Any) -> Comparison:
    """The loops of models with the same stages: sites, years or treatments.

    Give models, matrices or results as a list, or a dict by name. The options are `analyse`'s.

    >>> sites = compare({"wet": [[0, 2], [0.25, 0.5]], "dry": [[0, 1], [0.25, 0]]})
    >>> [(row.loop.name, [round(e, 2) for e in row.elasticities]) for row in sites.rows()]
    [('1 → 2 → 1', [0.67, 1.0]), ('2 → 2', [0.33, 0.0])]
    """
    if not isinstance(models, Mapping):
        items = list(models)
        titles = [getattr(item, "title", "") or f"model {i}" for i, item in enumerate(items, 1)]
        models = dict(zip(distinct(list(map(str, titles))), items, strict=True))
    if len(models) < 2:
        raise ModelError("Give at least two models to compare.")
    results: dict[str, Analysis] = {}
    for name, given in models.items():
        try:
            result = given if isinstance(given, Analysis) else analyse(as_model(given), **options)
        except LifeCycleError as error:
            raise type(error)(f"In '{name}': {error}") from None
        first_name, first = next(iter(results.items()), (name, result))
        if result.names.stages != first.names.stages:
            raise ModelError(
                f"'{name}' has {_stages(result.names)}, but '{first_name}' has "
                f"{_stages(first.names)}. To compare them, give both the same stages in one order."
            )
        results[str(name)] = result
    return Comparison({name: result.loops for name, result in results.items()}, results)


def _stages(names: Names) -> str:
    return f"the stages {quoted(map(names.node, names.nodes), 12)}"
