"""A life cycle whose matrix is drawn anew at each step."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

import numpy as np

from .._types import Array, read_only
from ..errors import ModelError, OptionError, ShapeError
from ..wording import quoted
from .base import BaseModel, members, shared_parameters
from .constant import Model, require_square
from .entries import label_order
from .environment import (
    Years,
    checked_chances,
    checked_sequence,
    checked_transitions,
    long_run_chances,
)
from .matrix import KINDS, Matrix, aligned, column_labels, describe_shape


class StochasticModel(BaseModel):
    """A matrix for each environment: a list, or a dict by name.

    Give at most one of these; with none, all environments are equally likely.

    - `probabilities`: independent draws with these chances;
    - `environment`: a Markov chain, with column = this year and row = next year;
    - `sequence`: observed years, by name or position from 0, taken as repeating for ever.

    >>> StochasticModel({"good": [[2.0]], "bad": [[0.5]]}, probabilities=[0.6, 0.4])
    <StochasticModel: 2 environments of 1 stage>
    """

    kind = "stochastic"
    probabilities: Array
    """The long-run share of each environment."""
    environment: Array | None = None
    sequence: Years | None = None

    def __init__(
        self,
        matrices: Any = None,
        stages: Sequence[object] | None = None,
        *,
        probabilities: Any = None,
        environment: Any = None,
        sequence: Any = None,
        survival: Any = None,
        fecundity: Any = None,
        clonal: Any = None,
        parameters: Mapping[str, float] | None = None,
        title: str = "",
        source: str = "",
        metadata: Mapping[str, Any] | None = None,
    ) -> None:
        parts = {"survival": survival, "fecundity": fecundity, "clonal": clonal}
        found = members(matrices, parts, "environment")
        values = shared_parameters(matrices, parameters)
        framed = next((labels for _, given, _ in found if (labels := column_labels(given))), None)
        common = next((n for n in (stages, *(f[2] for f in found)) if n is not None), framed)
        if framed and common is not None and sorted(map(str, common)) == sorted(framed):
            framed = tuple(map(str, common))
        built = [
            Matrix(aligned(given, framed, framed), common if own is None else own, values, name)
            for name, given, own in found
        ]
        self.__dict__.update(
            environment_fields([m.name for m in built], probabilities, environment, sequence)
        )
        self._finish(built, values, title, source, metadata)

    def _check(self) -> None:
        first = self.matrices[0]
        for matrix in self.matrices:
            require_square(matrix)
            if matrix.rates.shape != first.rates.shape:
                raise ShapeError(
                    f"The matrix '{matrix.name}' has {describe_shape(matrix.rates)}, but "
                    f"'{first.name}' has {describe_shape(first.rates)}. Every environment needs "
                    "the same stages."
                )
            if label_order(matrix.stages, first.stages):
                raise ModelError(
                    f"The matrix '{matrix.name}' has the stages of '{first.name}' in another "
                    f"order: {quoted(matrix.stages)}. Put them in one order."
                )

    def _stacked(self) -> dict[str, Array]:
        if self.is_split:
            return {kind: np.array([m.parts[kind] for m in self.matrices]) for kind in KINDS}
        return {"rates": np.array([matrix.rates for matrix in self.matrices])}

    def mean(self) -> Model:
        """The constant model of the matrices averaged by their long-run shares."""
        given = {k: np.average(v, 0, self.probabilities) for k, v in self._stacked().items()}
        return Model._assemble(
            [Matrix(given, self.stages, {})],
            title=f"{self.title}: mean matrix" if self.title else "Mean matrix",
            source=self.source,
            origin=self.origin,
            _reading_warnings=self._reading_warnings,
        )

    def with_variability(self, theta: float) -> Self:
        """Each matrix X becomes mean + θ (X - mean): constant at 0, this model at 1."""
        if not 0 <= theta <= 1:
            raise OptionError(f"θ is {theta}. Give a value from 0 (no variation) to 1 (all of it).")
        moved = {
            key: (1 - theta) * np.average(stack, 0, self.probabilities) + theta * stack
            for key, stack in self._stacked().items()
        }
        matrices = [
            Matrix({key: stack[i] for key, stack in moved.items()}, self.stages, {}, m.name)
            for i, m in enumerate(self.matrices)
        ]
        return self._replace(matrices=matrices, parameters=BaseModel.parameters)


def environment_fields(
    names: Sequence[str], probabilities: Any, environment: Any, sequence: Any
) -> dict[str, Any]:
    if sum(given is not None for given in (probabilities, environment, sequence)) > 1:
        raise ModelError("Give only one of probabilities, an environment matrix and a sequence.")
    if environment is not None:
        transitions = checked_transitions(environment, names)
        return {"environment": transitions, "probabilities": long_run_chances(transitions)}
    if sequence is not None:
        years = checked_sequence(sequence, names)
        shares = np.bincount(years, minlength=len(names)) / len(years)
        return {"sequence": years, "probabilities": read_only(shares)}
    equal = [1 / len(names)] * len(names)
    chances = checked_chances(equal if probabilities is None else probabilities, names)
    return {"probabilities": chances}
