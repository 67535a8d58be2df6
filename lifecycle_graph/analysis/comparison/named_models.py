"""Several models, as users give them to be set side by side."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import ModelError, OptionError, warn
from ...loops.options import LoopOptions
from ...models import BaseModel, Model, as_model
from ...models.base import Provenance, changed
from ...models.draws import parts_of
from ...models.matrix import Matrix
from ...models.parameters import NO_PARAMETERS
from ...reading.sources import read, read_all
from ...stages.names import Names, distinct
from ...text.lists import quoted
from ...text.option_names import option
from ...values.options import taken_by
from ..growth.analyse import analyse
from ..growth.analysis import Analysis
from ..growth.options import RunOptions, analysis_options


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


def require_same_stages(names: Mapping[str, Names], remedy: str) -> None:
    (first, wanted), *others = names.items()
    for name, have in others:
        if have.stages != wanted.stages:
            ours, theirs = (quoted(map(n.node, n.nodes), 12) for n in (have, wanted))
            raise ModelError(
                f"'{name}' has the stages {ours}, but '{first}' has {theirs}. {remedy}"
            )


def in_one_order(items: Mapping[str, Any], remedy: str = "") -> dict[str, Any]:
    """Matrices with the first one's stages are put in its order. Given a remedy, all must be."""
    ordered, first = dict(items), next(iter(items.values()), None)
    for name, model in items.items():
        if not isinstance(model, Model) or not isinstance(first, Model) or model.parameters:
            continue
        if model.stages != first.stages and sorted(model.stages) == sorted(set(first.stages)):
            order, (matrix,) = list(map(model.stages.index, first.stages)), model.matrices
            parts = {k: m[np.ix_(order, order)] for k, m in parts_of(matrix, True).items()}
            sample = matrix.sample and matrix.sample.reordered(order, order)
            ordered[name] = changed(model, matrices=[Matrix(parts, first.stages, {}, "", sample)])
    if remedy:
        require_same_stages({name: model.names for name, model in ordered.items()}, remedy)
    return ordered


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
