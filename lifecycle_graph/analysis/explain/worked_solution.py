"""The solution worked for the user's own model, as a teacher would write it."""

from collections.abc import Callable, Iterator
from functools import partial

from ...document.blocks import Block, Heading, Lines
from ...document.document import Document, Table
from ...document.tables import column, table_of
from ...flow.flow import Flow
from ...loops.loop import make_loop
from ...loops.peeling import shortest_first
from ...loops.steps import steps_of
from ...text.lists import count, listing
from ...text.numbers import number, percent, supported
from .. import views
from ..decomposition.views import loop_name, loop_share
from ..growth.analysis import Analysis
from ..growth.flow_result import FlowResult
from ..growth.notes import model_notes
from ..growth.phase import SimulatedPhase
from ..growth.sentences import verdict
from .eigen_steps import MOST_ROWS, elasticity_step, growth_step

_MOST_TERMS, _MOST_MATRICES = 8, 6


@views.worked_solution.register(FlowResult)
def _solution(result: FlowResult) -> Document:
    several = len(result.solution.model.matrices) > 1
    sections = {
        "The matrices" if several else "The matrix": _matrices(result),
        "The life-cycle graph": _graph(result),
    }
    if isinstance(result, Analysis):
        sections["Growth rate, w and v"] = growth_step(result)
        sections["Elasticities"] = elasticity_step(result)
    errors = (p.elasticity_error for p in result.phases if isinstance(p, SimulatedPhase))
    error = max((float(matrix.max()) for matrix in errors), default=0.0)
    sections |= {
        "The balance at each stage": _balance(result, error),
        "Is the split into loops unique?": _uniqueness(result),
        "Peeling the loops, shortest first": _peeling(result.solution.flow, error),
        "The canonical values": _canonical(result),
    }
    blocks: list[Block] = [Heading(f"{result.title or 'The model'}: a worked loop analysis", 1)]
    for step, (title, content) in enumerate(sections.items(), 1):
        blocks += [Heading(f"Step {step}. {title}"), *content]
    return Document(blocks)


def _matrices(result: FlowResult) -> Iterator[Block]:
    model = result.solution.model
    if isinstance(result, Analysis):
        yield (
            "Each column is a stage now, and each row a stage one step later. An entry is how many "
            "arrive in its row for each one in its column."
        )
        tables = [
            block for block in model.document(_MOST_MATRICES).blocks if isinstance(block, Table)
        ]
        yield from tables
        if (rest := len(model.matrices) - len(tables)) > 0:
            yield f"({count(rest, 'matrix', 'matrices')} not shown.)"
    else:
        yield "Each column is the stage that an arc leaves, and each row the one that it enters."
        small = (p for p in result.phases[:_MOST_MATRICES] if max(p.elasticity.shape) <= 20)
        yield from (phase.table() for phase in small)


def _graph(result: FlowResult) -> Iterator[Block]:
    arcs = sum(int(present.sum()) for present in result.solution.arcs)
    node = "each stage in each phase" if result.names.periodic else "each stage"
    yield (
        f"Draw a node for {node}, and an arc for each entry that is not zero: the entry in row i, "
        f"column j is the arc from j to i. That gives {count(result.solution.flow.size, 'node')} "
        f"and {count(arcs, 'arc')}."
    )
    yield from model_notes(result)


def _sum(values: list[float], error: float) -> str:
    terms = [supported(value, error) for value in sorted(values, reverse=True)[:_MOST_TERMS]]
    if len(values) > _MOST_TERMS:
        terms.append(f"{len(values) - _MOST_TERMS:,} smaller")
    return (
        " + ".join(terms) + (f" = {supported(sum(values), error)}" if len(values) > 1 else "")
        or "0"
    )


def _balance(result: FlowResult, error: float) -> Iterator[Block]:
    yield (
        "Add the elasticities of the arcs into a node, then of the arcs out of it. They are equal, "
        "because every lineage that passes through a stage both enters and leaves it. So "
        "elasticity flows round the graph, and can be split into closed loops."
    )
    flow = result.solution.flow
    values = flow.per_arc(result.solution.elasticity)
    lines = [
        f"{flow.names.node(flow.nodes[node])}: in "
        f"{_sum(values[flow.heads == node].tolist(), error)}; "
        f"out {_sum(values[flow.tails == node].tolist(), error)}"
        for node in flow.active[:MOST_ROWS]
    ]
    if len(flow.active) > MOST_ROWS:
        lines.append(f"({count(len(flow.active) - MOST_ROWS, 'more node')} not shown.)")
    yield Lines(lines)
    if error:
        yield f"These and the sums below are simulated, with errors of up to ± {number(error, 2)}."
    yield verdict(result)


def _uniqueness(result: FlowResult) -> Iterator[Block]:
    loops, pieces = result.decompose(), result.solution.flow.pieces
    arcs, nodes = sum(len(p.values) for p in pieces), sum(len(p.active) for p in pieces)
    cycles = count(loops.cycle_count, "loop") if loops.cycle_count else "too many loops to list"
    yield (
        "A loop is a closed path that visits no node twice. It puts the same amount, its "
        "characteristic elasticity, on each of its arcs. The arcs on loops fix only as many "
        f"of these as the graph's nullity: arcs − nodes + {len(pieces)} = {arcs:,} − {nodes:,} + "
        f"{len(pieces)} = {loops.nullity:,}. The graph has {cycles}."
    )
    yield (
        "There are just as many loops as that, so the split of these arcs is unique, in any "
        "order of peeling."
        if loops.unique
        else "There are more loops than that, so the split is not unique: order matters."
    )


def _peeling(flow: Flow, error: float) -> Iterator[Block]:
    amount, part = partial(supported, error=error), partial(supported, error=error, show=percent)
    yield (
        "Take a loop, give it the smallest elasticity left on any of its arcs, and subtract that "
        "from all of them. Its loop elasticity is that amount times its duration"
        f"{', in whole cycles' if flow.period > 1 else ''}. Repeat until nothing is left."
    )
    left, lines, shares = flow.values.copy(), [], []
    for path, value in shortest_first(flow):
        shares.append(value * len(path) / flow.period)
        if len(shares) <= MOST_ROWS:
            arcs = steps_of(flow, [path]).arcs
            before = left[arcs].tolist()
            left[arcs] -= value
            loop = make_loop(flow, path, value)
            working = f"its one arc has {amount(value)}"
            if len(path) > 1:
                after = [held - value if held - value > 1e-12 * held else 0 for held in before]
                working = (
                    f"its arcs have {_terms(before, amount)}. The smallest is {amount(value)}, and "
                    f"subtracting it leaves {_terms(after, amount)}"
                )
            lines.append(
                f"Loop {len(shares)}, {loop.short_name}: {working}. Loop elasticity "
                f"{amount(value)} × {loop.duration} = {part(loop.elasticity)}."
            )
    yield Lines(lines)
    if rest := shares[MOST_ROWS:]:
        yield f"Going on in this way, {count(len(rest), 'more loop')} take {part(sum(rest))}."
    yield f"No loop is left. Together the {len(shares):,} hold {percent(sum(shares))}."


def _terms(values: list[float], show: Callable[[float], str]) -> str:
    return listing(map(show, values), _MOST_TERMS)


def _canonical(result: FlowResult) -> Iterator[Block]:
    loops = result.decompose()
    yield (
        "The canonical split needs no order. Follow one lineage through the life cycle and cut out "
        "each loop as it closes: a loop's characteristic elasticity is how often, per "
        f"{'whole cycle' if result.names.periodic else 'time step'}, it is the one that closes."
    )
    if result.solution.model.has_random_years:
        yield (
            "In random years that lineage is an imagined one, which follows the averaged flow. "
            "Real lineages meet the years in turn, and close their loops at other rates."
        )
    by_peeling = result.decompose("shortest-first")
    peeled, peeled_cells = by_peeling.shares(), {loop.path: loop_share(loop) for loop in by_peeling}
    if kept := loops[:MOST_ROWS]:
        columns = [
            column("loop", "Loop", map(loop_name, kept)),
            column("peeled", "Peeled", (peeled_cells.get(x.path, 0.0) for x in kept), percent),
            column("canonical", "Canonical", map(loop_share, kept), percent),
        ]
        cut = f"The {len(kept)} largest of {len(loops):,} loops:" if len(loops) > len(kept) else ""
        yield table_of(columns, cut)
    if loops.unique:
        yield "The two agree, as they must where the split is unique."
    elif loops:
        canonical = loops.shares()
        gap = max(abs(share - peeled.get(path, 0.0)) for path, share in canonical.items())
        yield (
            "Both add up to the same arcs, yet a loop's share differs between them by up to "
            f"{number(round(100 * gap, 9), 2)} percentage points. Say which method you used."
        )
    if not loops.complete:
        yield from loops.notes
