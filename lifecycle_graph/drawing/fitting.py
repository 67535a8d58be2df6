"""Find the fullest diagram that fits with nothing colliding, in its most legible layout."""

from collections.abc import Callable, Iterator

import numpy as np

from .arranging import Arranger, Attempt, Plan, has_patch_rows
from .content import Detail, detail_within
from .life_cycle import LifeCycle
from .stages import Dress

UNNOTICEABLE = (0.0, 0.005, 0.02, 0.049)
DRASTIC = (0.1, 0.2, 0.35, 0.5)
"""The shares of the elasticity that may be hidden, in the order in which they are tried."""

_MOST_ARCS_AT_FULL_WIDTH, _FULL_WIDTH = 60, 680.0
_MOST_LINES_IN_A_ROW = 5
_LONGEST_LINE, _LARGEST_RING, _LONGEST_CHAIN = 22, 30, 150

_PENALTIES = {"stack": 2.0, "panels": 3.0, "ring": 5.0, "folded": 8.0}
_FOR_CODES, _FOR_TIGHT, _FOR_EACH_DRESS = 10.0, 3.0, 0.5
_LONGEST_AGE_LINE, _MOST_PANELS = 20, 6

Overhead = Callable[[Attempt], float]
"""The height that the title and legend add."""


def plans(arranger: Arranger, detail: Detail, room: complex) -> list[Plan]:
    """From the least penalty: full names come before codes, and a row before any other layout."""
    options, dresser, cycle = arranger.options, arranger.dresser, arranger.cycle
    circles = options["shape"] == "circle" or (options["shape"] == "auto" and dresser.fits_circles)
    circle = [0.0] if circles else []
    boxes = options["shape"] != "circle"
    wide, narrow = (
        [Dress(False, w) for w in (circle + widths if boxes else circle)]
        for widths in ([min(170, room.real * 0.36), 70], [95, 54])
    )
    wide = [dress for dress in wide if dress.wrap] or wide
    short = [
        Dress(True, 30.0 if options["shape"] == "box" or (options["image"] and boxes) else 0.0)
    ]
    if options["names"] == "short":
        wide = narrow = []
    elif (
        options["names"] == "full"
        or keeps_everything(arranger)
        or (dresser.has_short_names and circle)
    ):
        short = []
    layouts = {"row": narrow, "stack": wide, "folded": narrow, "ring": narrow[:2]}
    size = cycle.size
    is_chain = (
        detail.arcs < 2.1 * size + 2
        and sum(int(m.diagonal(-1).sum()) for m in detail.shown) > 0.7 * size
    )
    if arranger.cells:
        names = ["grid"]
    elif has_patch_rows(cycle, options):
        names = ["panels" if cycle.names.periodic else "patches"]
    elif cycle.names.periodic and options["layout"]:
        names = [
            {"row": "panels", "stack": "columns", "auto": "ring"}.get(
                options["layout"], options["layout"]
            )
        ]
    elif cycle.names.periodic:
        names = ["columns", "panels"] if cycle.period <= _MOST_PANELS else ["columns"]
    elif options["layout"] in ("row", "panels", "stack", "ring", "columns"):
        names = [options["layout"].replace("panels", "row")]
    elif size > _LONGEST_LINE:
        suits = {"folded": is_chain, "ring": size <= _LARGEST_RING}
        names = [name for name in suits if suits[name]] or ["springs"]
    elif size <= _LONGEST_AGE_LINE and _is_by_age(cycle) and not options["layout"]:
        names = ["row", "stack"]
    else:
        suits = {"row": True, "folded": is_chain and size > 5, "stack": True, "ring": size > 3}
        names = [name for name in suits if suits[name]]
    found = []
    for name in names:
        dresses = [*layouts.get(name, narrow), *short]
        if name in ("row", "stack") and size > 8 and not options["node_size"]:
            dresses += [
                dress._replace(tight=True) for dress in dict.fromkeys([dresses[0], dresses[-1]])
            ]
        for rank, dress in enumerate(dresses):
            penalty = _PENALTIES.get(name, 0) + _FOR_EACH_DRESS * (0 if dress.tight else rank)
            found.append(
                Plan(
                    name,
                    dress,
                    penalty
                    + _FOR_CODES * dress.short
                    + _FOR_TIGHT * dress.tight * (name != "row" or bool(dress.wrap)),
                )
            )
    return sorted(found, key=lambda plan: plan.penalty)


def _is_by_age(cycle: LifeCycle) -> bool:
    """Whether all arcs lead to the next stage or the first, but for a last stage that lasts."""
    others = cycle.arcs[0] & ~np.eye(cycle.size, k=-1, dtype=bool)
    others[-1, -1] = False
    return not others[1:].any()


def keeps_everything(arranger: Arranger) -> bool:
    """With the author's own positions, no arc and no name is lost unless they ask."""
    return bool(arranger.cells) and not arranger.options["hide_arcs"]


def details(arranger: Arranger, budgets: tuple[float, ...]) -> Iterator[Detail]:
    cycle, options = arranger.cycle, arranger.options
    may_hide = options["cutoff"] is None and any(matrix.any() for matrix in cycle.elasticity)
    may_hide &= not keeps_everything(arranger)
    seen = set()
    for budget in budgets if may_hide else (0.0,):
        full = detail_within(cycle, options, arranger.loops, budget)
        if full.arcs in seen:
            continue
        seen.add(full.arcs)
        yield full
        least = 10.0 ** -(cycle.decimals + 2)
        small = any(
            (e[mask] < least).any() for e, mask in zip(cycle.elasticity, full.shown, strict=True)
        )
        if (
            small
            and may_hide
            and options["label"] == "elasticity"
            and "contribution" not in cycle.values
        ):
            note = f"{full.note} Arcs with no label are under {cycle.label(least)}."
            yield Detail(full.shown, False, note.strip())


def clean_fit(
    arranger: Arranger, budgets: tuple[float, ...], room: complex, overhead: Overhead
) -> Attempt | None:
    """Of the fullest attempts that fit and have no clash, the most legible."""
    cycle = arranger.cycle
    if cycle.size > _LONGEST_CHAIN:
        return None
    most = cycle.period * _MOST_ARCS_AT_FULL_WIDTH * min(max(room.real / _FULL_WIDTH, 0.6), 2)
    for detail in details(arranger, budgets):
        if detail.arcs > max(most, 1.5 * cycle.size):
            continue
        fitting: list[Attempt] = []
        for plan in plans(arranger, detail, room):
            if not _could_win(plan, fitting):
                continue
            attempt = arranger.attempt(plan, detail, room - 70j, hasty=True)
            if attempt and not attempt.clashes and _is_shapely(attempt, arranger):
                size = attempt.scene.size()
                if size.real <= room.real and size.imag + overhead(attempt) <= room.imag:
                    fitting.append(attempt)
        if fitting:
            return min(fitting, key=lambda attempt: attempt.score)
    return None


def _could_win(plan: Plan, earlier: list[Attempt]) -> bool:
    """Other names or shapes undo no crossing of their layout, and seldom a doubtful label."""
    alike = [a.faults._replace(fused=0).score for a in earlier if a.plan.layout == plan.layout]
    return all(plan.penalty + min(alike, default=0) < attempt.score for attempt in earlier)


def _is_shapely(attempt: Attempt, arranger: Arranger) -> bool:
    lines = max(len(stage.lines) for stage in attempt.scene.stages) - 2 * arranger.options["totals"]
    return (
        lines <= _MOST_LINES_IN_A_ROW
        or attempt.plan.layout == "stack"
        or arranger.options["names"] == "full"
    )


def least_bad(arranger: Arranger, room: complex) -> Attempt:
    """Where nothing fits cleanly: the narrowest excess, and then the fewest clashes."""
    cycle = arranger.cycle
    most = max(_MOST_ARCS_AT_FULL_WIDTH * cycle.period, 2 * cycle.size)
    most = 10**9 if keeps_everything(arranger) else most
    detail = detail_within(cycle, arranger.options, arranger.loops, 0.0, most)
    tried = plans(arranger, detail, room)
    tried = tried if detail.arcs < 100 else tried[-1:]
    attempts = filter(None, (arranger.attempt(plan, detail, room, hasty=False) for plan in tried))
    return min(attempts, key=lambda a: (max(a.scene.size().real, room.real), a.clashes))
