"""Numbers as they appear in sentences, tables and labels."""

import math
from collections.abc import Callable
from decimal import Decimal

_NEGLIGIBLE = 1e-13
ERROR_KEY = (
    "± is the simulation error: what a run of this length leaves, not uncertainty in the data."
)


def number(value: float, digits: int = 4) -> str:
    """Significant digits, so that a small value never prints as zero."""
    if 10**digits <= abs(value) < 1e9:
        return f"{value:.0f}"
    if 1e-5 <= abs(value) < 1e-4:
        return f"{value:.{digits + 4}f}".rstrip("0")
    return f"{value + 0.0:.{digits}g}".replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")


def percent(share: float) -> str:
    """One decimal from 1%, two significant digits below, and never a false 0% or 100%."""
    value = 100 * share
    if abs(value) < 0.995:
        return number(value, 2) + "%"
    if 99.95 <= value < 100 - 1e-7:
        return f"{value:.{1 - math.floor(math.log10(100 - value))}f}%"
    return f"{value:.1f}%"


def share(value: float) -> str:
    """Like `percent`, but a share that is exactly nothing reads better as 0."""
    return percent(value) if value else "0"


def signed_share(value: float) -> str:
    return f"+{share(value)}" if value > 0 else share(value)


def signed(value: float) -> str:
    """A change in λ."""
    value = round(value, 14)  # Less than this is rounding error.
    return f"+{number(value, 3)}" if value > 0 else number(value, 3)


def two_decimals(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f}"


def reaches_last_digit(value: float, error: float, show: Callable[[float], str]) -> bool:
    text = show(value)
    try:
        exponent = Decimal(text.removesuffix("%").lstrip("<>")).as_tuple().exponent
    except ArithmeticError:
        return error > _NEGLIGIBLE
    if not value:
        return error > _NEGLIGIBLE
    return (
        isinstance(exponent, int)
        and error * (100 if show(0.5).endswith("%") else 1) >= 10.0**exponent
    )


def error_text(error: float, show: Callable[[float], str]) -> str:
    scale, unit = (100, "%") if show(0.5).endswith("%") else (1, "")
    return f"{number(float(f'{error * scale:.2g}'), 2)}{unit}"


def supported(value: float, error: float, show: Callable[[float], str] = number) -> str:
    """As `show` writes it, but with no digit beyond the first that the error touches."""
    text = show(value)
    scale, unit = (100, "%") if show(0.5).endswith("%") else (1, "")
    if not _NEGLIGIBLE < error < math.inf or not math.isfinite(value) or text[0] in "<>":
        return text
    places = -math.floor(math.log10(error * scale))
    if not value or places >= -int(Decimal(text.removesuffix("%")).as_tuple().exponent):
        return text
    return f"{round(value * scale, places) + 0.0:.{max(places, 0)}f}{unit}"


def with_error(value: float, error: float, show: Callable[[float], str] = number) -> str:
    """± always stands before one simulation error.

    >>> with_error(408.257, 62.52, percent), with_error(0.53912, 0.00012, percent)
    ('41000% ± 6300%', '53.9% ± 0.012%')
    """
    if not _NEGLIGIBLE < error < math.inf:
        return show(value)
    return f"{supported(value, error, show)} ± {error_text(error, show)}"


def rate_text(rate: float) -> str:
    return f"{rate:.4f}" if 0.1 <= rate < 1e4 else number(rate, 5)
