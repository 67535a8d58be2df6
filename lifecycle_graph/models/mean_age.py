"""The order of stages whose file gives them none."""

from collections.abc import Sequence

import numpy as np

from ..values.types import Array
from .base import AnyModel, BaseModel, changed


def order_by_age(stages: Sequence[str], survival: Array, births: Array) -> list[int]:
    """By the mean age of each stage's members, in a cohort of newborns. Names break ties."""
    born = births.sum(axis=1) if births.any() else _never_entered(survival)
    chances = survival / survival.sum(axis=0).clip(min=1)
    # The discount keeps ages finite in a stage where nobody was seen to die.
    visits = np.linalg.inv(np.eye(len(born)) - 0.9 * chances)
    reached = visits @ born
    ages = np.divide(visits @ reached, reached, np.full(len(born), np.inf), where=reached > 1e-12)
    keys = list(zip(ages.round(9).tolist(), stages if births.any() else born * -1, strict=True))
    return sorted(range(len(keys)), key=keys.__getitem__)


def _never_entered(survival: Array) -> Array:
    """With no births known, these stand for the newborn; or else the first stage does."""
    entered = (survival - np.diag(survival.diagonal())).any(axis=1)
    return np.eye(len(survival))[0] if entered.all() else np.where(entered, 0.0, 1.0)


def stages_by_age(models: Sequence[BaseModel]) -> list[str]:
    """In the mean of all their matrices, which must be split and have the same stages."""
    matrices = [matrix for model in models for matrix in model.matrices]
    survival, fecundity, clonal = np.mean([list(m.parts.values()) for m in matrices], axis=0)
    stages = models[0].stages
    order = order_by_age(stages, survival, fecundity if fecundity.any() else clonal)
    return [stages[at] for at in order]


def sized_by_age(model: AnyModel) -> AnyModel:
    """The same model, with mean age for the order of size wherever that can be worked out."""
    if not model.is_split or set(model.names.labels) != {model.stages} or model.patches:
        return model
    return changed(model, marks=model.marks.in_order(stages_by_age([model]), by_age=True))
