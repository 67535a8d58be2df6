"""A life cycle with one projection matrix."""

from collections.abc import Mapping, Sequence
from typing import Any

from .._types import Array
from ..errors import ShapeError
from .base import BaseModel, checked_parameters
from .matrix import Matrix, aligned, column_labels, describe_shape


class Model(BaseModel):
    """A constant model. Column = from and row = to, so `a[i, j]` is the arc j → i.

    Give the whole matrix, or its `survival`, `fecundity` and `clonal` parts. A matrix is a list
    of rows, a NumPy or SciPy array, a DataFrame or a function of the `parameters`; a cell is a
    number, a formula or such a function. Beside a whole matrix, `fecundity` and `clonal` mark
    its reproduction, and the rest is survival.

    >>> Model([[0, 2], [0.5, 0.8]], stages=["young", "adult"])
    <Model: 2 stages>
    """

    kind = "constant"

    def __init__(
        self,
        rates: Any = None,
        stages: Sequence[object] | None = None,
        *,
        survival: Any = None,
        fecundity: Any = None,
        clonal: Any = None,
        parameters: Mapping[str, float] | None = None,
        title: str = "",
        source: str = "",
        metadata: Mapping[str, Any] | None = None,
    ) -> None:
        given = {"rates": rates, "survival": survival, "fecundity": fecundity, "clonal": clonal}
        if labels := column_labels(given):
            if stages is not None and sorted(map(str, stages)) == sorted(labels):
                labels = tuple(map(str, stages))
            given = aligned(given, labels, labels)
        values = checked_parameters(parameters)
        matrix = Matrix(given, labels if stages is None else stages, values)
        self._finish([matrix], values, title, source, metadata)

    def _check(self) -> None:
        require_square(self.matrices[0])

    @property
    def rates(self) -> Array:
        """The projection matrix."""
        return self.matrices[0].rates

    @property
    def survival(self) -> Array | None:
        return self.matrices[0].parts.get("survival")

    @property
    def fecundity(self) -> Array | None:
        return self.matrices[0].parts.get("fecundity")

    @property
    def clonal(self) -> Array | None:
        return self.matrices[0].parts.get("clonal")


def require_square(matrix: Matrix) -> None:
    rows, columns = matrix.rates.shape
    if rows != columns:
        name = f" '{matrix.name}'" if matrix.name else ""
        raise ShapeError(
            f"The matrix{name} is not square: it has {describe_shape(matrix.rates)}. Give one "
            "row and one column for each stage; only the phases of a periodic model may differ."
        )
