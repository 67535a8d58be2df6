"""Models from files. Each format's reader is imported when a file needs it."""

from .sources import example, examples, read, read_all

__all__ = ["example", "examples", "read", "read_all"]
