"""A life cycle whose matrix is drawn anew at each step."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Self

import numpy as np

from ..errors import ModelError, OptionError, ShapeError, placed, quietly
from ..stages.labels import cycle_start, order_of
from ..text.lists import listing, quoted
from ..text.numbers import percent
from ..values.immutable import read_only
from ..values.types import Array
from .base import BaseModel, assembled, changed, inherited
from .constant import Model, require_square
from .environment import (
    Years,
    checked_chances,
    checked_sequence,
    checked_transitions,
    long_run_chances,
)
from .matrix import KINDS, Matrix, aligned, column_labels, describe_shape
from .members import (
    MEMBER_KEYS,
    Member,
    members,
    models_among,
    named,
    shared_marks,
    shared_parameters,
    shared_provenance,
    shared_step,
)
from .parameters import NO_PARAMETERS, Parameters, ParametersLike
from .periodic import PeriodicModel, require_chain
from .sample import mean_sample


class StochasticModel(BaseModel):
    """A life cycle with a matrix, or a set of seasons, for each kind of year (or environment).

    Give at most one of `probabilities`, `environment` and `sequence`. With none, all environments
    are equally likely.

    Parameters
    ----------
    matrices : list or dict by name, optional
        Each is anything that a phase of a `PeriodicModel` can be, and square. For seasons in
        random years, each is a `PeriodicModel` or a dict of phases, with the same phases.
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
    parameters : mapping, optional
        The values of the names in formulas and functions. For `intervals`, one can be a dict such
        as {"value": 0.3, "se": 0.03, "distribution": "beta"}.
    title, source : str, optional
        A heading for the output, and a citation.
    metadata : mapping, optional
        Anything else to keep with the model.
    step : str or float, optional
        How long one step of the run is, such as "5 years" or "2 months". It puts durations in
        years.
    dormant : str or sequence, optional
        The dormant stages: names, positions from 1, or runs such as "5..6". A loop through one
        is dormancy, and not shrinkage.
    patches : dict, optional
        The stages of each patch, such as {"north": "1..4", "south": "5..8"}. The same position in
        each is the same stage, so a move between patches is no shrinkage.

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
        parameters: ParametersLike | None = None,
        title: str = "",
        source: str = "",
        metadata: Mapping[str, Any] | None = None,
        step: str | float | None = None,
        dormant: Any = None,
        patches: Mapping[str, Any] | None = None,
    ) -> None:
        parts = {"survival": survival, "fecundity": fecundity, "clonal": clonal}
        kinds = named(matrices, "environment") if matrices is not None else {}
        if any(map(_has_phases, kinds.values())):
            if any(part is not None for part in parts.values()):
                raise ModelError("Years with seasons hold their own parts. Split each of them.")
            years = {name: _as_year(name, item, stages, parameters) for name, item in kinds.items()}
            values = shared_parameters(list(years.values()), parameters)
            built = seasons_of({name: year.matrices for name, year in years.items()}, values)
            self._set(_year_names=tuple(years))
        else:
            values = shared_parameters(matrices, parameters)
            found = _environments(members(matrices, parts, "environment"), stages, values)
            built = [_in_order_of([matrix], found[:1], values)[0] for matrix in found]
        names = self._year_names or [matrix.name for matrix in built]
        self._set(**environment_fields(names, probabilities, environment, sequence))
        self._set(provenance=shared_provenance(matrices), marks=shared_marks(matrices))
        step = shared_step(models_among(matrices)) if step is None else step
        self._finish(built, values, title, source, metadata, step, dormant, patches)

    @property
    def has_seasons(self) -> bool:
        return bool(self._year_names)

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

    def chances_text(self) -> str:
        """Say how often each kind of year comes.

        Returns
        -------
        str
            Such as "wet (10.0%) and dry (90.0%)".
        """
        pairs = zip(self.year_names, self.probabilities.tolist(), strict=True)
        return listing((f"{name} ({percent(chance)})" for name, chance in pairs), 12)

    def _environment_keys(self) -> dict[str, Any]:
        if self.sequence is not None:
            return {"sequence": [self.year_names[year] for year in self.sequence]}
        return {} if self.environment is None else {"environment": self.environment}

    def _labels(self) -> list[dict[str, Any]]:
        labels = []
        for name, year, chance in zip(self.year_names, self.years, self.probabilities, strict=True):
            for matrix in year:
                label: dict[str, Any] = {"year": name} if self.has_seasons else {}
                label["name"] = matrix.name
                if matrix is year[0] and self.sequence is None and self.environment is None:
                    label["probability"] = float(chance)
                labels.append(label)
        return labels

    def _captions(self) -> list[str]:
        return [
            f"{name}{f', {matrix.name}' if self.has_seasons else ''} ({percent(chance)} of years)"
            for name, year, chance in zip(
                self.year_names, self.years, self.probabilities, strict=True
            )
            for matrix in year
        ]

    def _check(self) -> None:
        for name, year in zip(self.year_names, self.years, strict=True):
            if self.has_seasons:
                with placed(f"In '{name}'"):
                    require_chain(year)
            else:
                require_square(year[0])
            for matrix, first in zip(year, self.years[0], strict=True):
                phase = f", {matrix.name}" if self.has_seasons else ""
                _require_alike(matrix, name + phase, first, self.year_names[0] + phase)

    def _by_phase(self) -> Iterator[tuple[Matrix, dict[str, Array]]]:
        """Each phase's first matrix, and a stack of its years for each part."""
        for matrices in zip(*self.years, strict=True):
            if self.is_split:
                yield matrices[0], {k: np.array([m.parts[k] for m in matrices]) for k in KINDS}
            else:
                yield matrices[0], {"rates": np.array([matrix.rates for matrix in matrices])}

    def mean(self) -> Any:
        """The model of the matrices averaged by their long-run shares, season by season.

        Returns
        -------
        Model or PeriodicModel

        Examples
        --------
        >>> StochasticModel([[[2.0]], [[0.5]]]).mean().rates.tolist()
        [[1.25]]
        """
        matrices = [
            Matrix(
                {key: np.average(stack, 0, self.probabilities) for key, stack in stacks.items()},
                first.stages,
                {},
                first.name if self.has_seasons else "",
                mean_sample(self.probabilities, [year[phase] for year in self.years]),
            )
            for phase, (first, stacks) in enumerate(self._by_phase())
        ]
        what = "mean model" if self.has_seasons else "mean matrix"
        model_class: type[BaseModel] = PeriodicModel if self.has_seasons else Model
        return assembled(
            model_class,
            matrices,
            title=f"{self.title}: {what}" if self.title else what.capitalize(),
            provenance=self.provenance,
            **inherited(self),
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
        moved = [
            {
                key: (1 - theta) * np.average(stack, 0, self.probabilities) + theta * stack
                for key, stack in stacks.items()
            }
            for _, stacks in self._by_phase()
        ]
        matrices = [
            Matrix({key: stack[index] for key, stack in stacks.items()}, stages, {}, matrix.name)
            for index, year in enumerate(self.years)
            for matrix, stacks, stages in zip(year, moved, self.names.stages, strict=True)
        ]
        return changed(self, matrices=matrices, parameters=NO_PARAMETERS)


def _has_phases(item: Any) -> bool:
    if isinstance(item, Mapping):
        return not item.keys() & MEMBER_KEYS
    return isinstance(item, PeriodicModel)


def _as_year(name: str, item: Any, stages: Any, parameters: ParametersLike | None) -> PeriodicModel:
    if not _has_phases(item):
        raise ModelError(
            f"The year '{name}' has no phases, but others have. Give it the same ones."
        )
    if isinstance(item, PeriodicModel):
        if stages is not None:
            raise ModelError(
                f"The year '{name}' is a model, with its own stages. Leave out stages."
            )
        return item
    with placed(f"In '{name}'"), quietly():
        return PeriodicModel(item, stages, parameters=parameters)


def seasons_of(years: Mapping[str, Sequence[Matrix]], values: Parameters) -> list[Matrix]:
    """The phases of all years, end to end, each in the order of the first year."""
    (first, model), *_ = years.items()
    phases, matrices = [matrix.name for matrix in model], []
    for name, year in years.items():
        others = [matrix.name for matrix in year]
        start = cycle_start(others, phases, strictly=False)
        if others[start:] + others[:start] != phases:
            raise ModelError(
                f"The year '{name}' has the phases {quoted(others, 12)}, but '{first}' has "
                f"{quoted(phases, 12)}. Give every year the same phases in the same order, or "
                "leave out the years that are incomplete."
            )
        matrices += _in_order_of([*year[start:], *year[:start]], model, values)
    return matrices


def _in_order_of(
    year: Sequence[Matrix], first: Sequence[Matrix], values: Parameters
) -> list[Matrix]:
    orders = [
        order_of(ours.stages, theirs.stages) or range(len(ours.stages))
        for ours, theirs in zip(year, first, strict=True)
    ]
    return [
        matrix.reordered(
            rows if len(rows) == len(matrix.rates) else range(len(matrix.rates)), columns, values
        )
        for matrix, rows, columns in zip(year, orders[1:] + orders[:1], orders, strict=True)
    ]


def _environments(found: list[Member], stages: Any, values: Parameters) -> list[Matrix]:
    framed = next(filter(None, (column_labels(member.parts) for member in found)), None)
    stated = (stages, *(member.stages for member in found))
    common = next((names for names in stated if names is not None), framed)
    if framed and common is not None and sorted(map(str, common)) == sorted(framed):
        framed = tuple(map(str, common))
    return [
        Matrix(
            aligned(parts, framed, framed), common if names is None else names, values, name, sample
        )
        for name, parts, names, sample in found
    ]


def _require_alike(matrix: Matrix, name: str, first: Matrix, first_name: str) -> None:
    if matrix.rates.shape != first.rates.shape:
        raise ShapeError(
            f"The matrix '{name}' has {describe_shape(matrix.rates)}, but '{first_name}' has "
            f"{describe_shape(first.rates)}. Every environment needs the same stages."
        )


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


def mean_model(model: BaseModel) -> BaseModel:
    """The model itself, unless its years are random."""
    return model.mean() if isinstance(model, StochasticModel) else model
