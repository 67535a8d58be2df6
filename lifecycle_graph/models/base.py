"""What constant, periodic and stochastic models share."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from numbers import Real
from typing import Any, ClassVar, Self

from .._types import FilePath, Immutable, ReadOnlyDict
from ..display import Displayed
from ..errors import ModelError, OptionError, warn
from ..wording import count, listing, quoted
from .formulas import NAME
from .matrix import KINDS, Matrix, numbered
from .names import Names

_EMPTY: ReadOnlyDict[Any] = ReadOnlyDict()


class BaseModel(Immutable, Displayed):
    kind: ClassVar[str]
    matrices: tuple[Matrix, ...]
    """The matrix, the phases in order of application, or the environments."""
    parameters: Mapping[str, float] = _EMPTY
    title: str = ""
    source: str = ""
    """A citation."""
    metadata: Mapping[str, Any] = _EMPTY
    origin: str = ""
    """What was read to make the model: file, sheet, range and labels."""
    _reading_warnings: tuple[str, ...] = ()
    _inputs: tuple[str, ...] = ()
    """The files that it was read from, which no output may overwrite."""

    def _finish(
        self,
        matrices: Iterable[Matrix],
        parameters: Mapping[str, float],
        title: str,
        source: str,
        metadata: Mapping[str, Any] | None,
    ) -> None:
        self.__dict__.update(
            matrices=tuple(matrices),
            parameters=parameters,
            title=str(title),
            source=str(source),
            metadata=ReadOnlyDict(metadata) if metadata else _EMPTY,
        )
        self._check()
        warn(*self.warnings)

    @classmethod
    def _assemble(cls, matrices: Iterable[Matrix], **fields: Any) -> Self:
        """Build from checked matrices without warning; the warnings stay on the model."""
        model = cls.__new__(cls)
        model.__dict__.update(fields, matrices=tuple(matrices))
        model._check()
        return model

    def _replace(self, **changes: Any) -> Self:
        fields = {key: value for key, value in self.__dict__.items() if key != "names"}
        return self._assemble(**{**fields, **changes})

    def _check(self) -> None:
        raise NotImplementedError

    @cached_property
    def names(self) -> Names:
        phases = self.matrices if self.kind == "periodic" else self.matrices[:1]
        return Names(
            tuple(m.name if self.kind != "stochastic" else "" for m in phases),
            tuple(m.stages for m in phases),
        )

    @property
    def stages(self) -> tuple[str, ...]:
        """The stage names at the start of the first phase."""
        return self.matrices[0].stages

    @property
    def is_split(self) -> bool:
        """Whether every matrix is split into survival, fecundity and clonal rates."""
        return all(matrix.parts for matrix in self.matrices)

    @property
    def warnings(self) -> tuple[str, ...]:
        found = [*self._reading_warnings]
        for matrix in self.matrices:
            found += matrix.warnings
        if len(self.matrices) > 1 and any(m.parts for m in self.matrices) and not self.is_split:
            whole = quoted(m.name for m in self.matrices if not m.parts)
            found.append(f"There is no survival and fecundity split for {whole}, so none is used.")
        return tuple(found)

    def with_parameters(self, values: Mapping[str, float] | None = None, /, **more: float) -> Self:
        """The same model with other values of some parameters."""
        changes = {**(values or {}), **more}
        if unknown := changes.keys() - self.parameters.keys():
            known = listing(self.parameters, 20) or "none"
            raise OptionError(f"There is no parameter {quoted(unknown)}. The model has {known}.")
        parameters = checked_parameters({**self.parameters, **changes})
        matrices = [Matrix(m.definition, m.stages, parameters, m.name) for m in self.matrices]
        return self._replace(matrices=matrices, parameters=parameters)

    def save(self, path: FilePath) -> None:
        """Write a TOML model file that `read` gives back the same."""
        from ..output.model_file import save

        save(self, path)

    def __repr__(self) -> str:
        title = f" {self.title!r}" if self.title else ""
        return f"<{type(self).__name__}{title}: {self.size}>"

    @property
    def size(self) -> str:
        """Such as "2 phases of 5 stages"."""
        sizes = sorted({len(matrix.stages) for matrix in self.matrices})
        stages = ("" if len(sizes) == 1 else f"{sizes[0]} to ") + count(sizes[-1], "stage")
        noun = {"periodic": "phase", "stochastic": "environment"}.get(self.kind)
        return f"{count(len(self.matrices), noun)} of {stages}" if noun else stages


def checked_parameters(parameters: Mapping[str, float] | None) -> Mapping[str, float]:
    if parameters is None:
        return _EMPTY
    if not isinstance(parameters, Mapping):
        raise ModelError("Give the parameters as names with values, such as {'g': 0.5}.")
    for name, value in parameters.items():
        if not re.fullmatch(NAME, str(name)):
            raise ModelError(
                f"{name!r} cannot name a parameter. Start with a letter, then use letters, "
                "digits, dots and underscores."
            )
        if isinstance(value, bool) or not isinstance(value, Real) or not abs(value) < 1e308:
            raise ModelError(f"The parameter {name} is {value!r}. Give it a finite number.")
    return ReadOnlyDict({name: float(value) for name, value in parameters.items()})


def members(
    matrices: Any, parts: Mapping[str, Any], noun: str
) -> list[tuple[str, dict[str, Any], Sequence[object] | None]]:
    """The name, given parts and own stage names of each phase or environment."""
    series = {key: _named(value, noun) for key, value in parts.items() if value is not None}
    if matrices is not None:
        series = {"rates": _named(matrices, noun), **series}
    if not series or not all(series.values()):
        raise ModelError(f"Give at least one {noun}: a list of matrices, or a dict by name.")
    names = list(next(iter(series.values())))
    for key, items in series.items():
        if set(items) != set(names):
            raise ModelError(
                f"The {key} matrices are for {quoted(items)}, the others for {quoted(names)}. "
                f"Give each part for every {noun}."
            )
    found: list[tuple[str, dict[str, Any], Sequence[object] | None]] = []
    for name in names:
        given = {key: items[name] for key, items in series.items()}
        stages = None
        if isinstance(whole := given.get("rates"), BaseModel):
            if whole.kind != "constant":
                raise ModelError(f"The {noun} '{name}' is a {whole.kind} model. Give one matrix.")
            given = {**given, **whole.matrices[0].definition}
            if given["rates"] is whole:
                del given["rates"]
            stages = None if whole.stages == numbered(len(whole.stages)) else whole.stages
        elif isinstance(whole, Mapping):
            if unknown := whole.keys() - {"rates", "stages", *KINDS}:
                raise ModelError(
                    f"The {noun} '{name}' has the unknown key {quoted(unknown)}. "
                    "Use rates, survival, fecundity, clonal and stages."
                )
            given = {**given, "rates": None, **whole}
            stages = given.pop("stages", None)
        found.append((name, given, stages))
    return found


def shared_parameters(matrices: Any, given: Mapping[str, float] | None) -> Mapping[str, float]:
    """The given parameters, with those of any models among the matrices."""
    values = dict(checked_parameters(given))
    items = matrices.values() if isinstance(matrices, Mapping) else matrices
    for model in items if isinstance(items, Iterable) else ():
        for name, value in model.parameters.items() if isinstance(model, BaseModel) else ():
            if values.setdefault(name, value) != value and name not in (given or {}):
                raise ModelError(
                    f"The parameter {name} is {values[name]:g} in one matrix and {value:g} in "
                    "another. Give the two different names."
                )
    return ReadOnlyDict(values)


def _named(items: Any, noun: str) -> dict[str, Any]:
    if isinstance(items, Mapping):
        return {str(name): item for name, item in items.items()}
    if isinstance(items, str) or not hasattr(items, "__len__"):
        raise ModelError(f"Give the {noun}s as a list of matrices, or a dict of them by name.")
    titles = [item.title if isinstance(item, BaseModel) else "" for item in items]
    if not all(titles) or len(set(titles)) < len(titles):
        titles = [f"{noun} {number}" for number in range(1, len(titles) + 1)]
    return dict(zip(titles, items, strict=True))
