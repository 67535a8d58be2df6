"""A diagram of any model, even one that has no elasticities."""

from collections.abc import Sequence
from functools import partial
from typing import Any, Unpack

import numpy as np

from ...drawing.life_cycle import LifeCycle, Totals
from ...drawing.options import PICTURE_FORMATS, DiagramOptions, diagram_options
from ...errors import (
    ExtinctionError,
    LifeCycleError,
    NoLoopsError,
    OptionError,
    TiedComponentsError,
    warn,
)
from ...files import suffix_of, write
from ...models import BaseModel, as_model
from ...models.base import figure_title, formulas_at
from ...models.matrix import KINDS
from ...models.stochastic import mean_model
from ...text.lists import quoted
from ...values.options import spelled_out
from ...values.types import Array, FilePath, MatrixLike
from ..growth.analyse import analyse

WITHOUT_ELASTICITIES = (NoLoopsError, TiedComponentsError, ExtinctionError)

_NEEDING_ELASTICITIES = ("highlight", "sheet", "totals", "cutoff", "widths")


@spelled_out
def draw(model: BaseModel | MatrixLike, path: FilePath, **options: Unpack[DiagramOptions]) -> None:
    """Draw a model's life cycle.

    A life cycle with no loop, or with separate parts that tie for λ, has no elasticities. It is
    drawn with its rates, and a warning says why.

    Parameters
    ----------
    model : BaseModel or matrix
        What to draw.
    path : str or path
        As for `Analysis.draw`.
    **options

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     draw([[0, 2], [0.25, 0.5]], f"{folder}/cycle.svg", label="rate")
    """
    model = as_model(model)
    try:
        result = analyse(model)
    except WITHOUT_ELASTICITIES as error:
        draw_rates(model, path, dict(options), error)
    else:
        result.draw(path, **options)


def draw_rates(
    model: BaseModel, path: FilePath, keywords: dict[str, Any], obstacle: LifeCycleError
) -> None:
    """`obstacle` is why there are no elasticities. It is raised if the options need them."""
    from ...drawing.diagram import picture

    options = diagram_options({"label": "rate", "widths": False, **keywords})
    if options["label"] not in ("rate", "formula", "symbol", "none") or any(
        map(keywords.get, _NEEDING_ELASTICITIES)
    ):
        raise obstacle
    matrices = mean_model(model).matrices
    arcs, nothing = [m.rates > 0 for m in matrices], [np.zeros(m.rates.shape) for m in matrices]
    parts = {kind: [m.parts[kind] for m in matrices] for kind in KINDS if model.is_split}
    cycle = LifeCycle(
        names=model.names,
        title=figure_title(model),
        caption="",
        arcs=arcs,
        support=arcs,
        values={"elasticity": nothing, "rate": [m.rates for m in matrices], **parts},
        kinds=dict.fromkeys(parts, nothing),
        totals=dict.fromkeys(model.names.nodes, Totals(0.0, 0.0, True)),
        formulas=partial(formulas_at, model),
        averaged=model.has_random_years,
        species=model.species,
    )
    suffix = suffix_of(path, PICTURE_FORMATS, "a diagram of rates")
    write(path, picture(cycle, options, suffix), model.provenance.inputs)
    warn(f"The diagram shows rates alone. {obstacle}")


def draw_contributions(
    models: Sequence[BaseModel],
    contributions: Sequence[Array],
    title: str,
    caption: str,
    path: FilePath,
    keywords: dict[str, Any],
) -> None:
    """The arcs of any of the models, each as wide as its share in all that changes."""
    from ...drawing.diagram import picture

    options = diagram_options(keywords)
    idle = [key for key in ("highlight", "sheet", "totals", "node_size") if keywords.get(key)]
    if idle or keywords.get("label") not in (None, "none"):
        raise OptionError(f"A diagram of contributions takes no {quoted(idle or ['label'])}.")
    by_phase = zip(*(model.matrices for model in models), strict=True)
    arcs = [np.any([matrix.rates for matrix in phase], axis=0) for phase in by_phase]
    size = sum(abs(matrix).sum() for matrix in contributions) / len(arcs) or 1.0
    cycle = LifeCycle(
        names=models[0].names,
        title=title,
        caption=caption,
        arcs=arcs,
        support=[abs(matrix) > 1e-14 * size for matrix in contributions],
        values={
            "elasticity": [abs(m) / size for m in contributions],
            "contribution": contributions,
        },
        kinds={},
        totals=dict.fromkeys(models[0].names.nodes, Totals(0.0, 0.0, True)),
        formulas=lambda *_: [],
        species=[name for model in models for name in model.species],
    )
    inputs = [name for model in models for name in model.provenance.inputs]
    write(path, picture(cycle, options, suffix_of(path, PICTURE_FORMATS, "a diagram")), inputs)
