"""One plain sentence on each thing that is unusual about a result."""

import math
from collections.abc import Iterator

from ..analysis.check import Check
from ..analysis.deterministic import Analysis
from ..analysis.result import Result
from ..analysis.stochastic import StochasticAnalysis
from ..elasticity.components import describe_components
from ..flow.flow import Flow
from ..loops.decomposition import Decomposition
from ..wording import count, listing, number, percent, quoted

_NEAR_TIE = 1e-6


def growth_text(result: Analysis) -> str:
    """Such as "λ = 2.3219"."""
    symbol = "λs" if isinstance(result, StochasticAnalysis) else "λ"
    rate = result.growth_rate
    if not 1e-300 < rate < math.inf:
        return f"{symbol} = exp({result.log_growth_rate:.4f})"
    return f"{symbol} = {f'{rate:.4f}' if 0.1 <= rate < 1e4 else number(rate, 5)}"


def model_notes(result: Result) -> Iterator[str]:
    if isinstance(result, Check):
        for phase, total in result.wrong_totals.items():
            where = f" of '{result.names.phases[phase]}'" if result.names.periodic else ""
            yield (
                f"The entries{where} sum to {percent(total)}, which rounding cannot bring to 100%: "
                "an entry is wrong or missing, or these are not elasticities."
            )
    if not isinstance(result, Analysis):
        return
    flow, names = result._flow, result.names
    if result._rivals:
        yield (
            f"These results are for the chosen part alone: it leaves out "
            f"{describe_components(result._rivals, result.model)}, which would grow as fast or "
            "faster."
        )
    elif idle := sorted(set(range(flow.size)) - set(flow.active)):
        stages = quoted(names.node(flow.nodes[node]) for node in idle)
        yield (
            f"The life cycle is reducible: {stages} {'is' if len(idle) == 1 else 'are'} outside "
            "the part that sets λ, so the arcs there have no elasticity."
        )
    if (length := _common_length(flow) // flow.period) > 1:
        yield (
            f"Every loop lasts a multiple of {length} {_steps(flow)}, so the population cycles "
            "for ever instead of settling to the stable distribution; λ is its average growth."
        )
    if not 1e-300 < result.growth_rate < math.inf:
        yield (
            "λ and its sensitivities are beyond the range of floating point; log λ and the "
            "elasticities are not affected."
        )
    if not isinstance(result, StochasticAnalysis):
        if (gap := result._solution.chosen.gap) < _NEAR_TIE:
            yield (
                "Parts of the life cycle are barely linked and grow almost equally fast. Changing "
                f"a rate by about {number(gap, 1)} of itself could move much of the elasticity "
                "from one part to another."
            )
    else:
        if result._run.cohort_links.any():
            yield (
                "Cohorts never mix, so the run follows one. An arc that would link cohorts shows a "
                "sensitivity of 0, though it would change λs."
            )
        for rises, falls in result.reversals[:3]:
            yield (
                f"Rank reversal: {rises.short_name} outranks {falls.short_name} here, but not in "
                "the mean matrix."
            )
        if len(result.reversals) > 3:
            yield f"Further reversals among the leading loops: {len(result.reversals) - 3}."


def loop_notes(loops: Decomposition) -> Iterator[str]:
    if not loops.unique:
        cycles = f"{loops.cycle_count:,} loops" if loops.cycle_count else "more loops than that"
        which = {
            "canonical": "The canonical split depends on no order of stages or loops",
            "chosen": "This is the split that your loops give",
        }.get(loops.method, f"This is the one that {loops.method} gives")
        hint = "" if loops._bounds else "; bounds (--bounds) show how far others can differ"
        yield (
            f"The split into loops is not unique: the arcs fix {loops.nullity:,} values, and there "
            f"are {cycles}. {which}{hint}."
        )
    if not loops.complete:
        yield (
            f"There are too many loops to list. The {len(loops):,} with a characteristic "
            f"elasticity above {number(loops.threshold, 3)} were found; the rest hold "
            f"{percent(loops.unlisted)} of the elasticity. To find more, lower --threshold or "
            "raise --max-loops and --max-work."
        )
    if loops._against:
        yield (
            f"{count(len(loops._against), 'loop runs', 'loops run')} against an arrow (←). No "
            "individual lives such a loop, and those arcs count negatively."
        )
    if loops._flow is not loops._balanced:
        yield (
            f"The loops differ from the given entries by {percent(round(loops.leftover, 12))} in "
            "all: that leftover does not balance, so no loop can carry it."
        )


def verdict(result: Result) -> str:
    conservation = result.conservation
    node = "stage in every phase" if result.names.periodic else "stage"
    slack = " within the rounding" if isinstance(result, Check) else ""
    if not conservation.holds:
        failing = listing(
            f"'{n.name}' (in {percent(n.incoming)}, out {percent(n.outgoing)})"
            for n in conservation.failures
        )
        return f"Conservation FAILS at {failing}."
    largest = f"largest imbalance {number(conservation.max_imbalance, 2)}"
    if isinstance(result, StochasticAnalysis) and result.seed is not None:
        largest += f"; the ends of the run can leave {number(1 / result.steps, 2)}"
    equal = f"elasticity in equals elasticity out at every {node}"
    return f"Conservation holds{slack}: {equal} ({largest})."


def _steps(flow: Flow) -> str:
    return "whole cycles" if flow.period > 1 else "time steps"


def _common_length(flow: Flow) -> int:
    """The greatest common divisor of all loops' lengths, from depths in a search tree."""
    heads: dict[int, list[int]] = {}
    for tail, head in flow.arcs:
        heads.setdefault(tail, []).append(head)
    queue, depth, common = flow.active[:1], {flow.active[0]: 0}, 0
    for tail in queue:
        for head in heads[tail]:
            if head not in depth:
                depth[head] = depth[tail] + 1
                queue.append(head)
            if (common := math.gcd(common, depth[tail] + 1 - depth[head])) == flow.period:
                return common
    return common
