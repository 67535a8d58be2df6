"""Several models, as users give them to be set side by side."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import OptionError, placed, warn
from ...loops.options import LoopOptions
from ...models import BaseModel, as_model
from ...models.base import Provenance, changed
from ...models.draws import parts_of
from ...models.matching import matched
from ...models.matrix import Matrix
from ...models.parameters import NO_PARAMETERS
from ...reading.sources import read, read_all
from ...stages.names import distinct
from ...text.option_names import option
from ...values.options import taken_by
from ..growth.analyse import analyse, analysed
from ..growth.analysis import Analysis
from ..growth.flow_result import FlowResult
from ..growth.options import USUAL_RUN, RunOptions, analysis_options


def named_models(models: Any) -> dict[str, Any]:
    """Files are read. Titles name the models, or their files do where titles say too little."""
    if isinstance(models, Mapping):
        return {str(name): read(item) if _is_path(item) else item for name, item in models.items()}
    items: list[Any] = []
    for item in [models] if _is_path(models) else models:
        found = read_all(item) if _is_path(item) else []
        for model in found:
            warn(*(f"In {model.title}: {text}" for text in getattr(model, "warnings", ())))
        items += found or [item]
    sources = [item.model if isinstance(item, Analysis) else item for item in items]
    titles = [str(getattr(source, "title", "")) for source in sources]
    files = list(map(_file_name, sources))
    repeats = Counter(titles)
    names = [
        file
        if file and files.count(file) == 1 and (repeats[title] > 1 or title in ("", "Mean matrix"))
        else title or f"model {position}"
        for position, (title, file) in enumerate(zip(titles, files, strict=True), 1)
    ]
    return dict(zip(distinct(names), items, strict=True))


def _is_path(item: Any) -> bool:
    return isinstance(item, str | os.PathLike)


def _file_name(model: Any) -> str:
    provenance = getattr(model, "provenance", None)
    return provenance.file_name if provenance else ""


def result_of(item: Any, options: Mapping[str, Any]) -> Analysis:
    """A result as it is, or the analysis of a model."""
    if not isinstance(item, Analysis):
        return analyse(as_model(item), **options)
    loops, _ = analysis_options(options)
    if solving := sorted(taken_by(RunOptions, options).keys() - {"progress"}):
        raise OptionError(
            f"This is already solved, so {option(solving[0])} is too late. Give its model."
        )
    return replace(item, options=loops) if taken_by(LoopOptions, options) else item


def matched_items(items: Mapping[str, Any]) -> dict[str, Any]:
    """Like `matched`, for models, matrices and results. A result is solved again if it must be."""
    models = {}
    for name, item in items.items():
        with placed(f"In '{name}'"):
            if not isinstance(item, FlowResult):
                models[name] = as_model(item)
            elif isinstance(item, Analysis):
                models[name] = item.model
    found = dict(items)
    for name, model in matched(models).items():
        item = items[name]
        if not isinstance(item, Analysis):
            found[name] = model
        elif model.names != item.names and not (model.has_random_years or item.solution.rivals):
            found[name] = analysed(model, item.options, USUAL_RUN)
    return found


def mean_of(models: Sequence[BaseModel], title: str) -> BaseModel:
    """Of models with the same phases and stages."""
    split, matrices = all(model.is_split for model in models), []
    for phase in zip(*(model.matrices for model in models), strict=True):
        parts = [parts_of(matrix, split) for matrix in phase]
        means = {key: np.mean([part[key] for part in parts], axis=0) for key in parts[0]}
        matrices.append(Matrix(means, phase[0].stages, {}, phase[0].name))
    inputs = tuple(dict.fromkeys(name for model in models for name in model.provenance.inputs))
    provenance = Provenance(inputs=inputs)
    return changed(
        models[0], matrices=matrices, title=title, parameters=NO_PARAMETERS, provenance=provenance
    )
