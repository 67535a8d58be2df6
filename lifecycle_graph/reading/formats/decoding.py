"""Bytes to text."""

import codecs

from ...errors import FileError, OptionError
from ...text.option_names import option

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def guessed() -> str:
    return (
        "The file is not in UTF-8, and was read as Windows-1252. If names look wrong, give its "
        f"encoding, as in {option('encoding', 'cp1250')}. The numbers are not affected."
    )


def decoded(data: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text with plain line ends, and a warning if the encoding was a guess."""
    known = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if not known and data[:400].count(0) > len(data[:400]) / 4:
        known = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    warnings: tuple[str, ...] = ()
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise OptionError(f"There is no encoding {encoding!r}. Try utf-8 or cp1252.") from None
    except UnicodeError as error:
        if known:
            raise FileError(
                f"The text is not {known} ({error}). Save it as UTF-8, or give "
                f"{option('encoding')}."
            ) from None
        text, warnings = data.decode("cp1252", errors="replace"), (guessed(),)
    text = text.rstrip("\x00\x1a")
    if "\x00" in text:
        raise FileError(
            "This is not text, a workbook, R data, .mat, .npy, .npz or a zip of those. "
            "Save the matrix as CSV."
        )
    text = text.replace("\ufeff", "").replace("\u200b", "")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), warnings
