"""How much a file may hold, so that no input can take all the time or memory."""

from ..errors import FileError

MAX_FILE_BYTES = 256 << 20
MAX_UNPACKED_BYTES = 512 << 20
MAX_CELLS = 30_000_000
MAX_NESTING = 100


def refuse_oversize(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise FileError(
            f"It unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB. Save the "
            "matrices in a file of their own."
        )


def damaged(what: str, error: BaseException) -> FileError:
    """Parsers of binary formats fail in more ways than they document, so readers catch them all."""
    return FileError(
        f"This {what} is cut short or damaged ({str(error)[:120] or type(error).__name__}). "
        "Save or download it again."
    )
