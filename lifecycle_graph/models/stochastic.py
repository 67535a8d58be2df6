"""A life cycle whose matrix is drawn anew at each step."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

import numpy as np

from .._types import Array, read_only
from ..errors import ModelError, OptionError, ShapeError
from ..labels import order_of
from ..wording import percent, quoted
from .base import NO_PARAMETERS, BaseModel, assembled, changed
from .constant import Model, require_square
from .environment import (
    Years,
    checked_chances,
    checked_sequence,
    checked_transitions,
    long_run_chances,
)
from .matrix import KINDS, Matrix, aligned, column_labels, describe_shape
from .members import members, shared_parameters, shared_provenance


class StochasticModel(BaseModel):
    """A life cycle with a matrix for each kind of year, or environment.

    Give at most one of `probabilities`, `environment` and `sequence`. With none, all environments
    are equally likely.

    Parameters
    ----------
    matrices : list or dict by name, optional
        Each is anything that a phase of a `PeriodicModel` can be, and square.
    stages : sequence, optional
        Their names.
    probabilities : sequence or mapping, optional
        The chance of each environment, for independent draws. A dict or Series is matched by name.
    environment : matrix, optional
        A Markov chain of environments, with column = this year and row = next year. The labels of
        a DataFrame are matched with the matrices' names.
    sequence : sequence, optional
        Observed years, by name or by position from 0, taken as repeating for ever.
    survival, fecundity, clonal : list or dict by name, optional
        Each environment's part, as for `Model`.
    parameters : mapping of str to float, optional
        The values of the names in formulas and functions.
    title, source : str, optional
        A heading for the output, and a citation.
    metadata : mapping, optional
        Anything else to keep with the model.

    Attributes
    ----------
    probabilities : numpy.ndarray
        The long-run share of each environment, however the years are drawn.
    environment, sequence : numpy.ndarray or None
        As given; the sequence as positions from 0.

    Examples
    --------
    >>> StochasticModel({"good": [[2.0]], "bad": [[0.5]]}, probabilities=[0.6, 0.4])
    <StochasticModel: 2 environments of 1 stage>
    """

    kind = "stochastic"
    probabilities: Array
    environment: Array | None = None
    sequence: Years | None = None
    _year_names: tuple[str, ...] = ()
    """Only where the matrices are seasons, and so are named after those."""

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
        framed = next(filter(None, (column_labels(member.parts) for member in found)), None)
        stated = (stages, *(member.stages for member in found))
        common = next((names for names in stated if names is not None), framed)
        if framed and common is not None and sorted(map(str, common)) == sorted(framed):
            framed = tuple(map(str, common))
        built = [
            Matrix(aligned(parts, framed, framed), common if names is None else names, values, name)
            for name, parts, names in found
        ]
        self._set(
            **environment_fields([m.name for m in built], probabilities, environment, sequence)
        )
        self._set(provenance=shared_provenance(matrices))
        self._finish(built, values, title, source, metadata)

    @property
    def has_random_years(self) -> bool:
        return True

    @property
    def year_names(self) -> tuple[str, ...]:
        """The name of each kind of year."""
        return self._year_names or tuple(matrix.name for matrix in self.matrices)

    @property
    def years(self) -> tuple[tuple[Matrix, ...], ...]:
        period = len(self.matrices) // len(self.year_names)
        return tuple(self.matrices[at : at + period] for at in range(0, len(self.matrices), period))

    def _environment_keys(self) -> dict[str, Any]:
        if self.sequence is not None:
            return {"sequence": [self.matrices[year].name for year in self.sequence]}
        return {} if self.environment is None else {"environment": self.environment}

    def _labels(self) -> list[dict[str, Any]]:
        if self._environment_keys():
            return super()._labels()
        pairs = zip(self.matrices, self.probabilities.tolist(), strict=True)
        return [{"name": matrix.name, "probability": chance} for matrix, chance in pairs]

    def _captions(self) -> list[str]:
        pairs = zip(self.matrices, self.probabilities, strict=True)
        return [f"{matrix.name} ({percent(chance)} of years)" for matrix, chance in pairs]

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
            if order_of(matrix.stages, first.stages):
                raise ModelError(
                    f"The matrix '{matrix.name}' has the stages of '{first.name}' in another "
                    f"order: {quoted(matrix.stages)}. Put them in one order."
                )

    def _stacked(self) -> dict[str, Array]:
        if self.is_split:
            return {kind: np.array([m.parts[kind] for m in self.matrices]) for kind in KINDS}
        return {"rates": np.array([matrix.rates for matrix in self.matrices])}

    def mean(self) -> Model:
        """The constant model of the matrices averaged by their long-run shares.

        Returns
        -------
        Model

        Examples
        --------
        >>> StochasticModel([[[2.0]], [[0.5]]]).mean().rates.tolist()
        [[1.25]]
        """
        parts = {k: np.average(v, 0, self.probabilities) for k, v in self._stacked().items()}
        return assembled(
            Model,
            [Matrix(parts, self.stages, {})],
            title=f"{self.title}: mean matrix" if self.title else "Mean matrix",
            source=self.source,
            provenance=self.provenance,
        )

    def with_variability(self, theta: float) -> Self:
        """The same model with less variation: each matrix X becomes mean + θ (X - mean).

        Parameters
        ----------
        theta : float
            From 0, where every year is the mean, to 1, which is this model.

        Returns
        -------
        StochasticModel
        """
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
        return changed(self, matrices=matrices, parameters=NO_PARAMETERS)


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
