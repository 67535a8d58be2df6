"""Find the fullest diagram that fits the page with nothing colliding."""

from collections.abc import Callable, Iterator

from .arranging import Arranger, Attempt, Plan, has_patch_rows
from .content import Detail, detail_within
from .stages import Dress

UNNOTICEABLE = (0.0, 0.005, 0.02, 0.049)
DRASTIC = (0.1, 0.2, 0.35, 0.5)
"""The shares of the elasticity that may be hidden, in the order in which they are tried."""

_MOST_ARCS_AT_FULL_WIDTH, _FULL_WIDTH = 60, 680.0
_MOST_LINES_IN_A_ROW = 5
_LONGEST_LINE, _LARGEST_RING, _LONGEST_CHAIN = 22, 30, 150

Overhead = Callable[[Attempt], float]
"""The height that the title and legend add."""


def plans(arranger: Arranger, detail: Detail, room: complex) -> list[Plan]:
    """Full names come before codes, and a row before what takes more of the page."""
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
    elif options["names"] == "full" or (dresser.has_short_names and circle):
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
    elif cycle.names.periodic:
        names = [
            {None: "columns", "row": "panels", "stack": "columns", "auto": "ring"}.get(
                options["layout"], options["layout"] or ""
            )
        ]
    elif options["layout"] in ("row", "panels", "stack", "ring", "columns"):
        names = [options["layout"].replace("panels", "row")]
    elif size > _LONGEST_LINE:
        suits = {"folded": is_chain, "ring": size <= _LARGEST_RING}
        names = [name for name in suits if suits[name]] or ["springs"]
    else:
        suits = {"row": True, "folded": is_chain and size > 5, "stack": True, "ring": size > 3}
        names = [name for name in suits if suits[name]]
    found = [Plan(name, dress) for name in names for dress in layouts.get(name, narrow)]
    return found + [Plan(name, dress) for name in names for dress in short]


def details(arranger: Arranger, budgets: tuple[float, ...]) -> Iterator[Detail]:
    cycle, options = arranger.cycle, arranger.options
    may_hide = options["cutoff"] is None and any(matrix.any() for matrix in cycle.elasticity)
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
    """The first attempt that fits and has no clash."""
    cycle = arranger.cycle
    if cycle.size > _LONGEST_CHAIN:
        return None
    most = cycle.period * _MOST_ARCS_AT_FULL_WIDTH * min(max(room.real / _FULL_WIDTH, 0.6), 2)
    for detail in details(arranger, budgets):
        if detail.arcs > max(most, 1.5 * cycle.size):
            continue
        for plan in plans(arranger, detail, room):
            attempt = arranger.attempt(plan, detail, room - 70j, hasty=True)
            if attempt and not attempt.clashes and _is_shapely(attempt, arranger):
                size = attempt.scene.size()
                if size.real <= room.real and size.imag + overhead(attempt) <= room.imag:
                    return attempt
    return None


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
    detail = detail_within(cycle, arranger.options, arranger.loops, 0.0, most)
    tried = plans(arranger, detail, room)
    tried = tried if detail.arcs < 100 else tried[-1:]
    attempts = filter(None, (arranger.attempt(plan, detail, room, hasty=False) for plan in tried))
    return min(attempts, key=lambda a: (max(a.scene.size().real, room.real), a.clashes))
