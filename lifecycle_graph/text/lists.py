"""Counts and lists as they appear in sentences."""

from collections.abc import Iterable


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
