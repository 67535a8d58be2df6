"""Many models in one run: a record each, in order, whatever is wrong with some of them."""

import os
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from .._types import Progress
from ..elasticity.components import looped_components
from ..elasticity.deterministic import Solution, cycle_product
from ..errors import LifeCycleError, LifeCycleWarning, OptionError
from ..loops.options import LoopOptions
from ..models import BaseModel, UnusableModel, as_model
from ..reading import read_all
from .analyse import analyse
from .deterministic import Analysis

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

_CHUNK_ALONE, _CHUNK_SHARED = 1024, 32
_CHUNKS_AHEAD = 64
_CELLS_AT_ONCE = 1 << 21

Output = TypeVar("Output")
_Numbered = list[tuple[int, Any]]


class Record(NamedTuple):
    index: int  # type: ignore[assignment]
    """Counted from 1."""
    name: str
    status: str
    """ "ok", "missing_values", "negative_values", "not_square", "no_loops", "tied_components", or
    "failed" for anything else."""
    message: str
    metadata: Mapping[str, Any]
    result: Analysis | None

    def to_dict(self, top: int | None = None) -> dict[str, Any]:
        """A JSON line of the `batch` command."""
        from ..output.records import record_dict

        return record_dict(self, top)

    def to_row(self, top: int = 3) -> dict[str, Any]:
        """A flat row with the `top` loops, as in the command's CSV: ready for a DataFrame."""
        from ..output.records import record_row

        return record_row(self, top)


def batch(
    models: Any,
    *,
    loops: bool = True,
    jobs: int = 1,
    executor: "Executor | None" = None,
    progress: Progress | None = None,
    **options: Any,
) -> Iterator[Record]:
    """Analyse models, matrices or every model in some files, yielding records as they are ready.

    With `loops=False`, loops wait until a result is asked for them. `jobs` starts that many
    processes, or `executor` can be any `concurrent.futures.Executor`. The other options are
    `analyse`'s loop options. Warnings are not raised: they stay on each result's model.

    >>> [record.status for record in batch([[[0, 2], [0.5, 0]], [[0, 0], [0.5, 0]]])]
    ['ok', 'no_loops']
    """
    finish = _with_loops if loops else _as_it_is
    return stream(models, finish, LoopOptions.of(**options), jobs, executor, progress)


def stream(
    models: Any,
    finish: Callable[[Record], Output],
    options: LoopOptions,
    jobs: int,
    executor: "Executor | None",
    progress: Progress | None,
) -> Iterator[Output]:
    """`finish` runs in the worker, so only what it returns has to travel back."""
    if not isinstance(jobs, int) or jobs < 1:
        raise OptionError(f"Give the number of jobs as a whole number, 1 or more, not {jobs!r}.")
    if isinstance(models, str | os.PathLike | BaseModel):
        models = [models]
    if isinstance(models, Sequence) and any(isinstance(m, str | os.PathLike) for m in models):
        models = list(_expanded(models, progress))
    total = len(models) if hasattr(models, "__len__") else 0
    numbered = enumerate(_expanded(models, progress), 1)
    work = partial(_analyse_chunk, finish, options)

    def outputs() -> Iterator[Output]:
        with ExitStack() as stack:
            pool = executor or (stack.enter_context(_processes(jobs)) if jobs > 1 else None)
            size = _CHUNK_SHARED if pool else _CHUNK_ALONE
            chunks = iter(lambda: list(islice(numbered, size)), [])
            results = _shared(pool, work, chunks) if pool else map(work, chunks)
            for done, output in enumerate((out for chunk in results for out in chunk), 1):
                if progress:
                    progress("Analysing", done, total)
                yield output

    return outputs()


def _expanded(models: Any, progress: Progress | None) -> Iterator[Any]:
    for item in models.items() if isinstance(models, Mapping) else models:
        if isinstance(models, Mapping):
            yield _Named(str(item[0]), item[1])
        elif isinstance(item, str | os.PathLike):
            try:
                yield from read_all(item, progress=progress)
            except LifeCycleError as error:
                yield UnusableModel(os.fspath(item), {}, error)
        else:
            yield item


class _Named(NamedTuple):
    title: str
    given: Any


def _processes(jobs: int) -> "Executor":
    from concurrent.futures import ProcessPoolExecutor

    return ProcessPoolExecutor(jobs)


def _shared(
    pool: "Executor", work: Callable[[_Numbered], Iterable[Output]], chunks: Iterator[_Numbered]
) -> Iterator[list[Output]]:
    waiting: deque[Future[list[Output]]] = deque()
    try:
        for chunk in chunks:
            waiting.append(pool.submit(_listed, work, chunk))
            if len(waiting) > _CHUNKS_AHEAD:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        for future in waiting:
            future.cancel()


def _listed(work: Callable[[_Numbered], Iterable[Output]], chunk: _Numbered) -> list[Output]:
    return list(work(chunk))


def _analyse_chunk(
    finish: Callable[[Record], Output], options: LoopOptions, chunk: _Numbered
) -> Iterator[Output]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", LifeCycleWarning)
        outcomes = deque(_solve_together([given for _, given in chunk], options))
    for index, given in chunk:
        outcome = outcomes.popleft()
        name = given.title if isinstance(given, BaseModel | UnusableModel | _Named) else ""
        record = Record(index, name or str(index), "ok", "", getattr(given, "metadata", {}), None)
        try:
            if isinstance(outcome, Exception):
                raise outcome
            output = finish(Record(*record[:-1], outcome))
        except Exception as error:
            known = isinstance(error, LifeCycleError)
            message = str(error) if known else f"{type(error).__name__}: {error}"
            status = getattr(error, "status", "failed")
            output = finish(record._replace(status=status, message=message))
        yield output


def _solve_together(givens: list[Any], options: LoopOptions) -> list[Analysis | Exception]:
    """Eigenproblems of one size go to LAPACK as one stack."""
    outcomes: list[Any] = []
    pending, products = [], []
    for given in givens:
        try:
            model = as_model(given.given if isinstance(given, _Named) else given)
            if model.kind == "stochastic" or len(model.stages) ** 2 * len(givens) > _CELLS_AT_ONCE:
                outcomes.append(analyse(model, **vars(options)))
            else:
                products.append(cycle_product(model))
                pending.append(len(outcomes))
                outcomes.append(model)
        except Exception as error:
            outcomes.append(error)
    try:
        components = looped_components([product for product, _ in products])
    except LifeCycleError as error:
        if len(givens) == 1:
            return [error]
        return [_solve_together([given], options)[0] for given in givens]
    for place, product, own in zip(pending, products, components, strict=True):
        model = outcomes[place]
        try:
            outcomes[place] = Analysis(model, Solution(model, *product, own), options, None)
        except LifeCycleError as error:
            outcomes[place] = error
    return outcomes


def _as_it_is(record: Record) -> Record:
    return record


def _with_loops(record: Record) -> Record:
    if record.result:
        len(record.result.loops)
    return record
