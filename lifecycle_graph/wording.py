"""Numbers and lists as they appear in sentences, tables and labels."""

import math
import re
from collections.abc import Iterable


def number(value: float, digits: int = 4) -> str:
    """Significant digits, so that a small value never prints as zero."""
    if 10**digits <= abs(value) < 1e9:
        return f"{value:.0f}"
    if 1e-5 <= abs(value) < 1e-4:
        return f"{value:.{digits + 4}f}".rstrip("0")
    return f"{value + 0.0:.{digits}g}".replace("e-0", "e-").replace("e+", "e")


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


def count(amount: int, noun: str, plural: str = "") -> str:
    return f"{amount:,} {noun if amount == 1 else plural or noun + 's'}"


def listing(items: Iterable[str], most: int = 8, last: str = "and") -> str:
    """Such as "a, b and c", saying how many are left out of a long list."""
    words = list(items)
    if len(words) > most:
        return f"{', '.join(words[:most])} {last} {len(words) - most:,} more"
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def quoted(items: Iterable[object], most: int = 8, last: str = "and") -> str:
    return listing((f"'{item}'" for item in items), most, last)


_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """One line, with control characters spelled out so that they cannot act on a terminal."""
    return _UNPRINTABLE.sub(lambda m: " " if m[0] in "\t\r\n" else ascii(m[0])[1:-1], text)
