"""A life cycle whose matrices follow one another in a fixed order."""

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from ..errors import ModelError, NumericalError, OptionError, ShapeError
from ..wording import count, quoted
from .base import BaseModel, members, shared_parameters
from .constant import Model
from .entries import Labels, frame_labels, label_order
from .matrix import Matrix, aligned, column_labels

MAX_NODES = 50_000


class PeriodicModel(BaseModel):
    """Phases in order of application: a list, or a dict by name. They need not be square.

    A phase is anything that `Model` takes, a `Model`, or a dict with the keys `rates`,
    `survival`, `fecundity`, `clonal` and `stages`. The keyword `stages` is one list for all
    phases, or a list or dict with the names of each phase's columns.

    >>> PeriodicModel({"summer": [[10], [1]], "winter": [[0.1, 0.5]]})
    <PeriodicModel: 2 phases of 1 to 2 stages>
    """

    kind = "periodic"

    def __init__(
        self,
        phases: Any = None,
        stages: Any = None,
        *,
        survival: Any = None,
        fecundity: Any = None,
        clonal: Any = None,
        parameters: Mapping[str, float] | None = None,
        title: str = "",
        source: str = "",
        metadata: Mapping[str, Any] | None = None,
    ) -> None:
        parts = {"survival": survival, "fecundity": fecundity, "clonal": clonal}
        found = members(phases, parts, "phase")
        values = shared_parameters(phases, parameters)
        named = _stages_by_phase(stages, [name for name, _, _ in found])
        framed = [column_labels(given) for _, given, _ in found]
        matrices = []
        for index, (name, given, own) in enumerate(found):
            rows = framed[(index + 1) % len(found)] or _row_labels(given)
            before = _row_labels(found[index - 1][1])
            labels = next((n for n in (own, named[index], framed[index]) if n is not None), before)
            matrices.append(Matrix(aligned(given, rows, framed[index]), labels, values, name))
            if isinstance(phases, Mapping | Sequence) and own is not None:
                _refuse_reordered(phases, index, matrices)
        self._finish(matrices, values, title, source, metadata)

    def _check(self) -> None:
        for matrix, following in zip(
            self.matrices, (*self.matrices[1:], self.matrices[0]), strict=True
        ):
            if len(matrix.rates) != len(following.stages):
                raise ShapeError(
                    f"Phase '{matrix.name}' has {count(len(matrix.rates), 'row')}, but the phase "
                    f"after it, '{following.name}', has {count(len(following.stages), 'column')}. "
                    "They must agree: check the order of the phases, and that column = from."
                )
        if sum(len(matrix.stages) for matrix in self.matrices) > MAX_NODES:
            raise ModelError(f"The phases have over {MAX_NODES:,} stages in all. Merge some.")

    def whole_cycle(self, start: int | str = 0) -> Model:
        """The product of the phases, beginning with `start` (a name, or a position from 0).

        In a split model, its survival is that of individuals who never reproduce on the way,
        its clonal part holds the lines with clonal but no sexual reproduction, and its
        fecundity the rest.
        """
        names = self.names.phases
        if isinstance(start, Integral) and 0 <= int(start) < len(names):
            first = int(start)
        elif start in names:
            first = names.index(start)
        else:
            raise OptionError(f"There is no phase {start!r}. The phases are {quoted(names)}.")
        stages = self.matrices[first].stages
        u, f, c = np.eye(len(stages)), np.zeros((len(stages),) * 2), np.zeros((len(stages),) * 2)
        split, exponent = self.is_split, 0
        for matrix in self.matrices[first:] + self.matrices[:first]:
            if split:
                own_u, own_f, own_c = matrix.parts.values()
                f = matrix.rates @ f + own_f @ (u + c)
                c = (own_u + own_c) @ c + own_c @ u
            u = (own_u if split else matrix.rates) @ u
            shift = int(np.frexp(max(u.max(), f.max(), c.max()))[1])
            u, f, c = (np.ldexp(part, -shift) for part in (u, f, c))
            exponent += shift
        if abs(exponent) > 1000:
            raise NumericalError(
                f"The whole-cycle matrix has entries near 2^{exponent}, which floating point "
                "cannot hold. Analyse the periodic model itself."
            )
        u, f, c = (np.ldexp(part, exponent) for part in (u, f, c))
        given = {"survival": u, "fecundity": f, "clonal": c} if split else {"rates": u}
        title = f"{self.title + ': whole' if self.title else 'Whole'} cycle from {names[first]}"
        return Model._assemble([Matrix(given, stages, {})], title=title, source=self.source)


def _row_labels(given: Mapping[str, Any]) -> Labels | None:
    return next((rows for data in given.values() if (rows := frame_labels(data)[0])), None)


def _refuse_reordered(phases: Any, index: int, matrices: list[Matrix]) -> None:
    """A `Model`'s rows are in the order of its own stages, which the next phase must share."""
    items = list(phases.values() if isinstance(phases, Mapping) else phases)
    before = items[index - 1]
    if isinstance(before, BaseModel) and label_order(before.stages, matrices[index].stages):
        raise ModelError(
            f"Phase '{matrices[index].name}' has the stages of the phase before it in another "
            f"order: {quoted(matrices[index].stages)}. Put them in one order."
        )


def _stages_by_phase(stages: Any, phases: list[str]) -> list[Any]:
    if isinstance(stages, Mapping):
        by_name = {str(name): labels for name, labels in stages.items()}
        if unknown := by_name.keys() - set(phases):
            raise ModelError(
                f"Stages are given for {quoted(unknown)}, but the phases are {quoted(phases)}."
            )
        return [by_name.get(name) for name in phases]
    if not hasattr(stages, "__len__") or all(np.ndim(item) == 0 for item in stages):
        return [stages] * len(phases)
    if len(stages) != len(phases):
        raise ShapeError(
            f"There are {count(len(phases), 'phase')} but {count(len(stages), 'list')} of "
            "stages. Give one list for each phase, or a single list for all."
        )
    return list(stages)
