"""λ and its slopes for a stack of constant or periodic models of one shape, all at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..values.types import Array, Mask
from .components import TIE
from .perron import perron


class Solved(NamedTuple):
    growth_rates: Array
    """0 for a model with no loop."""
    slopes: list[Array]
    """Per phase, ∂ log λ / ∂ b. They hold for entries above 0, and on the part that sets λ."""
    tied: Mask
    """Where parts tie for λ, the slopes are those of one of them."""


def solve_stack(phases: Sequence[Array]) -> Solved:
    product, scale = phases[0], np.ones(len(phases[0]))
    for rates in phases[1:]:
        product = rates @ product
        largest = product.max(axis=(1, 2)).clip(min=1e-300)
        product, scale = product / largest[:, None, None], scale * largest
    roots, right, left, tied = _dominant(product)
    rights, lefts = [right], [left]
    for forward, backward in zip(phases[:-1], phases[:0:-1], strict=True):
        rights.append(_rescaled(np.einsum("dij,dj->di", forward, rights[-1])))
        lefts.append(_rescaled(np.einsum("di,dij->dj", lefts[-1], backward)))
    slopes = []
    for rates, v, w in zip(phases, lefts[::-1], rights, strict=True):
        total = np.einsum("di,dij,dj->d", v, rates, w)
        slopes.append(v[:, :, None] * (w / np.where(total > 0, total, 1)[:, None])[:, None])
    return Solved(roots * scale, slopes, tied)


def _rescaled(vectors: Array) -> Array:
    return np.asarray(vectors / vectors.max(axis=1, keepdims=True).clip(min=1e-300))


def _dominant(stack: Array) -> tuple[Array, Array, Array, Mask]:
    """The root and vectors of each matrix's leading component, with zeros elsewhere."""
    many, size, _ = stack.shape
    reach = (stack > 0).astype(np.float32)
    for _ in range(size.bit_length()):
        reach = np.sign(reach + reach @ reach)
    together = (reach * reach.swapaxes(1, 2)) > 0
    # A component is known by its first stage. Most draws share the same few components.
    draws, firsts = np.nonzero(together.any(axis=2) & (together.argmax(axis=2) == np.arange(size)))
    members: dict[bytes, list[int]] = {}
    for draw, stages in zip(draws.tolist(), together[draws, firsts], strict=True):
        members.setdefault(stages.tobytes(), []).append(draw)
    best, second = np.zeros(many), np.zeros(many)
    right, left = np.zeros((many, size)), np.zeros((many, size))
    for key, listed in members.items():
        stages, chosen = np.flatnonzero(np.frombuffer(key, bool)), np.array(listed)
        roots, w, v, _ = perron(stack[np.ix_(chosen, stages, stages)])
        second[chosen] = np.maximum(second[chosen], np.minimum(best[chosen], roots))
        leads = roots > best[chosen]
        chosen = chosen[leads]
        best[chosen], right[chosen], left[chosen] = roots[leads], 0, 0
        right[np.ix_(chosen, stages)], left[np.ix_(chosen, stages)] = w[leads], v[leads]
    return best, right, left, (second >= best * (1 - TIE)) & (best > 0)
