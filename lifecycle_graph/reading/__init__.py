"""Models from files. Each format's reader is imported when a file needs it."""

from .field.frames import from_census, from_life_table
from .patches import from_patches
from .sources import example, examples, read, read_all

__all__ = [
    "example",
    "examples",
    "from_census",
    "from_life_table",
    "from_patches",
    "read",
    "read_all",
]
