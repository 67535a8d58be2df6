"""An exercise with other rates for each student, and the key to them all."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ...document.csv import csv_line
from ...errors import OptionError
from ...files import byte_order_mark, make_folder, write
from ...models import BaseModel
from ...models.base import Provenance, changed
from ...models.matrix import Matrix
from ...models.parameters import NO_PARAMETERS
from ...text.option_names import option
from ...values.options import whole_number
from ...values.types import Array, FilePath
from .. import views
from ..growth.analyse import analyse
from ..growth.analysis import Analysis

_SPREAD = 0.25
"""The standard deviation of the logarithm of each rate's factor."""
_KEY = ("variant", "growth_rate", "loop", "elasticity", "least", "greatest")


@views.write_variants.register(Analysis)
def _write_variants(
    result: Analysis, folder: FilePath, many: int, seed: int, keywords: Mapping[str, Any]
) -> None:
    model, many = result.model, whole_number(many, "variants")
    if model.has_random_years or result.solution.rivals or many < 1:
        raise OptionError(
            f"Give {option('variants')} 1 or more, and a constant or seasonal model in one piece."
        )
    # Each has its own stream, so that a larger class keeps the earlier variants.
    variants = [
        analyse(_varied(model, np.random.default_rng([seed, number]), number), **result.options)
        for number in range(1, many + 1)
    ]
    pages = [views.page(variant, keywords, True) for variant in variants]
    key = "".join(f"{csv_line(row)}\n" for row in (_KEY, *_answers(variants)))
    make_folder(folder)
    for number, page in enumerate(pages, 1):
        write(Path(folder, f"{number}.html"), page, result.inputs)
    write(Path(folder, "key.csv"), byte_order_mark("key.csv") + key, result.inputs)


def _answers(variants: list[Analysis]) -> Iterator[tuple[Any, ...]]:
    for number, variant in enumerate(variants, 1):
        if not variant.loops.complete:
            raise OptionError("There are too many loops for a key. Choose a smaller life cycle.")
        for loop in variant.loops.with_bounds():
            assert loop.bounds
            shares = (loop.elasticity, *(end * loop.duration for end in loop.bounds))
            yield number, variant.growth_rate, loop.name, *shares


def _varied(model: BaseModel, random: np.random.Generator, number: int) -> BaseModel:
    matrices = []
    for matrix in model.matrices:
        parts = dict(matrix.parts or {"rates": matrix.rates})
        moved = {
            key: part * random.lognormal(0, _SPREAD, part.shape) for key, part in parts.items()
        }
        key = "survival" if matrix.parts else "rates"
        moved[key] = _no_more_survivors(parts[key], moved[key], bool(matrix.parts))
        rounded = {key: _three_digits(part) for key, part in moved.items()}
        matrices.append(Matrix(rounded, matrix.stages, {}, matrix.name))
    source = f"Changed from: {model.source}" if model.source else ""
    title = f"{model.title or 'Exercise'}, variant {number}"
    return changed(
        model,
        matrices=matrices,
        parameters=NO_PARAMETERS,
        title=title,
        source=source,
        provenance=Provenance(),
    )


def _no_more_survivors(before: Array, after: Array, is_survival: bool) -> Array:
    """Where the kinds are not known, rates up to 1 below the first row may be survival."""
    alive = np.ones_like(before, bool) if is_survival else before <= 1
    alive[0] &= is_survival
    # Just under 1, so that rounding cannot pass it.
    most = np.maximum((before * alive).sum(axis=0), 1) * 0.99
    return np.where(alive, after / np.maximum((after * alive).sum(axis=0) / most, 1), after)


def _three_digits(rates: Array) -> Array:
    return np.array([float(f"{rate:.3g}") for rate in rates.flat]).reshape(rates.shape)
