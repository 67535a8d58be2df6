"""Strongly connected components, each with its own growth rate, and which of them sets λ."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..errors import NoLoopsError, OptionError, TiedComponentsError
from ..models import BaseModel
from ..numerics.graphs import component_labels, distances
from ..stages.names import StageRef
from ..text.lists import listing
from ..text.numbers import number
from ..text.option_names import option
from ..values.types import Array, Mask
from .perron import perron

TIE = 1e-9
_LARGEST_REMEMBERED = 48
_ONE = np.ones(1)


class Component(NamedTuple):
    """Stages that all lead to one another, with the root and vectors of their own matrix."""

    root: float
    stages: list[int]
    right: Array
    left: Array
    gap: float = 1.0
    """Small if the component is made of barely linked parts that nearly tie."""


def stage_sets(stack: Array | Mask) -> list[list[list[int]]]:
    """For each matrix in a stack, the stages of each of its components."""
    many, size, _ = stack.shape
    # Side by side as one graph, the matrices need only one search.
    owners, heads, tails = stack.nonzero()
    labels = component_labels(many * size, owners * size + heads, owners * size + tails)
    found = []
    for row in labels.reshape(many, size).tolist():
        by_label: dict[int, list[int]] = {}
        for stage, label in enumerate(row):
            by_label.setdefault(label, []).append(stage)
        found.append(list(by_label.values()))
    return found


@lru_cache(256)
def _is_one_component(size: int, pattern: bytes) -> bool:
    return len(stage_sets(np.frombuffer(pattern, bool).reshape(1, size, size))[0]) == 1


def looped_components(matrices: Sequence[Array]) -> list[list[Component]]:
    """Each matrix's components that hold a loop. Blocks of one size are solved together."""
    size = len(matrices[0]) if len(matrices) == 1 else 0
    # A user's own loop of calls mostly repeats one small pattern of arcs.
    if 1 < size <= _LARGEST_REMEMBERED and _is_one_component(size, (matrices[0] > 0).tobytes()):
        roots, right, left, gaps = perron(matrices[0][None])
        return [[Component(roots.item(), list(range(size)), right[0], left[0], gaps.item())]]
    found: list[list[Component]] = [[] for _ in matrices]
    by_size: dict[int, list[int]] = {}
    for index, matrix in enumerate(matrices):
        by_size.setdefault(len(matrix), []).append(index)
    blocks: dict[int, list[tuple[int, list[int], Array]]] = {}
    for size, indices in by_size.items():
        stack = np.array([matrices[index] for index in indices])
        for index, sets in zip(indices, stage_sets(stack), strict=True):
            matrix = matrices[index]
            for stages in sets:
                if len(stages) > 1:
                    block = (
                        matrix if len(stages) == size else matrix.take(stages, 0).take(stages, 1)
                    )
                    blocks.setdefault(len(stages), []).append((index, stages, block))
                elif stasis := matrix.item(stages[0], stages[0]):
                    found[index].append(Component(stasis, stages, _ONE, _ONE))
    for group in blocks.values():
        roots, right, left, gaps = perron(np.array([block for _, _, block in group]))
        solved = zip(group, roots.tolist(), right, left, gaps.tolist(), strict=True)
        for (index, stages, _), root, w, v, gap in solved:
            found[index].append(Component(root, stages, w, v, gap))
    return found


def choose(
    components: list[Component], model: BaseModel, wanted: StageRef | None, scale: float = 1.0
) -> tuple[Component, list[Component]]:
    """The component to analyse, and those left out because they grow at least as fast."""
    if not components:
        raise NoLoopsError(
            "The life cycle has no loop: no stage leads back to itself, so λ is 0 and there are no "
            "elasticities. Check that reproduction is in the matrix."
        )
    if len(components) == 1 and wanted is None:
        return components[0], []
    if wanted is None:
        chosen = max(components, key=lambda component: component.root)
    else:
        chosen = _holding(components, model, wanted)
    rivals = [c for c in components if c is not chosen and c.root >= chosen.root * (1 - TIE)]
    if rivals and wanted is None:
        tied = sorted([chosen, *rivals], key=lambda component: component.stages)
        raise TiedComponentsError(
            f"{len(tied)} separate parts of the life cycle share the largest growth rate, "
            f"{number(chosen.root * scale, 6)}: {describe_components(tied, model)}. λ has no "
            "derivative there, so elasticities are not defined. Choose one by a stage in it, as "
            f"in {option('component', model.names.stage((0, tied[0].stages[0])))}."
        )
    return chosen, rivals


def full_vectors(matrix: Array, chosen: Component, rivals: list[Component]) -> tuple[Array, Array]:
    """w and v over every stage: the chosen component's, extended to the stages linked to it."""
    scaled = matrix / chosen.root
    for rival in rivals:
        scaled[rival.stages] = scaled[:, rival.stages] = 0
    inside = np.zeros(len(matrix), dtype=bool)
    inside[chosen.stages] = True
    right, left = np.zeros((2, len(matrix)))
    for full, vector, step in ((right, chosen.right, scaled), (left, chosen.left, scaled.T)):
        full[chosen.stages] = vector / vector.max()
        if inside.all():
            continue
        heads, tails = step.nonzero()
        reached = np.isfinite(distances(len(step), tails, heads, chosen.stages[0]))
        if (fed := reached & ~inside).any():
            system = np.eye(fed.sum()) - step[np.ix_(fed, fed)]
            # The second pass corrects the first, whose small entries lose digits to pivoting.
            for _ in range(2):
                full[fed] += np.linalg.solve(system, step[fed] @ full - full[fed])
            full.clip(min=0, out=full)
    return right, left


def breeds(model: BaseModel, component: Component) -> bool:
    """Whether some year has a way from the component back to it that includes reproduction."""
    inside = np.isin(np.arange(len(model.stages)), component.stages)
    for year in model.years:
        reached, newborn = inside, np.zeros_like(inside)
        for matrix in year:
            births = matrix.parts["fecundity"] + matrix.parts["clonal"] > 0
            newborn = (matrix.rates > 0) @ newborn | births @ reached
            reached = (matrix.rates > 0) @ reached
        if newborn[inside].any():
            return True
    return False


def describe_components(components: Sequence[Component], model: BaseModel) -> str:
    labels = model.names.labels[0]
    return listing("{" + listing(labels[s] for s in c.stages) + "}" for c in components)


def _holding(components: list[Component], model: BaseModel, wanted: StageRef) -> Component:
    phase, stage = model.names.find(wanted)[0]
    # Components are known by their stages in the first phase: look there, both ways.
    ahead = behind = np.arange(len(model.names.stages[phase])) == stage
    for matrix in model.matrices[phase:] if phase else ():
        ahead = (matrix.rates > 0) @ ahead
    for matrix in model.matrices[:phase][::-1]:
        behind = behind @ (matrix.rates > 0)
    for component in components:
        if ahead[component.stages].any() and behind[component.stages].any():
            return component
    raise OptionError(
        f"The stage {wanted!r} is on no loop. Choose a stage in one of "
        f"{describe_components(components, model)}."
    )
