"""A model as the page's "Change it" tab takes it, or the reason why it cannot be changed there."""

from typing import Any

from ...models import BaseModel, StochasticModel
from ...models.entries import Entries
from ...models.formulas import Formula
from ...models.matrix import KINDS, Matrix
from ...stages.names import Names

MOST_STAGES, MOST_NODES, MOST_ENTRIES_IN_RANDOM_YEARS = 12, 400, 20_000

_KEPT = ("species",)
"""The metadata that stay true of a changed model."""
_COMMAND = "Change it in its file and run lifecycle-graph analyse, or try lifecycle-graph what-if."


def phase_names(names: Names) -> list[dict[str, Any]]:
    return [{"name": n, "stages": s} for n, s in zip(names.phases, names.labels, strict=True)]


def live_data(model: BaseModel, most_stages: int = MOST_STAGES) -> dict[str, Any] | str:
    names = model.names
    if max(map(len, names.stages)) > most_stages or len(names.nodes) > MOST_NODES:
        return (
            f"This page can change a model of up to {most_stages} stages, and {MOST_NODES} over "
            f"all its phases. This one has {model.size}. {_COMMAND}"
        )
    phases = phase_names(names)
    if isinstance(model, StochasticModel):
        return _random_years(model, phases)
    symbolic = all(map(_has_only_formulas, model.matrices))
    return {
        "title": model.title,
        "source": model.source,
        "metadata": [[key, str(value)] for key, value in model.metadata.items() if key in _KEPT],
        "step": model.step,
        "symbol": "R₀" if model.next_generation else "λ",
        "split": model.is_split,
        "periodic": model.has_seasons,
        "dormant": list(model.dormant),
        "patches": list(model.patches.items()),
        "parameters": [[name, _text(x)] for name, x in model.parameters.items() if symbolic],
        "phases": [
            {**phase, "cells": _cells(matrix, symbolic, model.is_split)}
            for phase, matrix in zip(phases, model.matrices, strict=True)
        ],
    }


def _random_years(model: StochasticModel, phases: list[dict[str, Any]]) -> dict[str, Any] | str:
    observed = 0 if model.sequence is None else len(model.sequence)
    entries = sum(matrix.rates.size for matrix in model.years[0]) * max(len(model.years), observed)
    if entries > MOST_ENTRIES_IN_RANDOM_YEARS:
        return "This model has too many years to simulate on this page. Try lifecycle-graph sweep."
    return {
        "phases": phases,
        "years": [
            {"name": name, "matrices": [matrix.rates.tolist() for matrix in year]}
            for name, year in zip(model.year_names, model.years, strict=True)
        ],
        "probabilities": model.probabilities.tolist(),
        "environment": None if model.environment is None else model.environment.tolist(),
        "sequence": None if model.sequence is None else model.sequence.tolist(),
    }


def _has_only_formulas(matrix: Matrix) -> bool:
    """A Python function cannot go into the page, so its numbers do."""
    entries = [part for part in matrix.definition.values() if isinstance(part, Entries)]
    cells = (cell for part in entries for cell in part.cells.values())
    return not any(part.function for part in entries) and all(isinstance(c, Formula) for c in cells)


def _text(value: float) -> str:
    return f"{value:.15g}"


def _cells(matrix: Matrix, symbolic: bool, split: bool) -> list[list[dict[str, Any]]]:
    def formula(key: str, at: tuple[int, int]) -> str:
        entries = matrix.definition.get(key)
        cell = entries.cells.get(at) if symbolic and isinstance(entries, Entries) else None
        return cell.text if isinstance(cell, Formula) else ""

    def cell(at: tuple[int, int]) -> dict[str, Any]:
        parts = [formula(k, at) or _text(matrix.parts[k][at]) if split else "0" for k in KINDS]
        if "rates" in matrix.definition or not any(formula(kind, at) for kind in KINDS):
            text = formula("rates", at) or _text(matrix.rates[at])
        else:
            terms = (formula(k, at) or _text(matrix.parts[k][at]) for k in KINDS)
            text = " + ".join(term for term in terms if term != "0")
        return {"text": text, "parts": parts}

    rows, columns = matrix.rates.shape
    return [[cell((row, column)) for column in range(columns)] for row in range(rows)]
