"""Graphviz, as carried by pygraphviz's wheels, so that no `dot` has to be installed."""

import base64
import io
import os
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from html import escape
from pathlib import Path
from typing import Any

from ..errors import FileError, OptionError
from ..files import cache_folder
from ..text.option_names import option
from .options import RASTER_FORMATS
from .text import SYSTEM_FONTS, font_folder

_LONGEST_SIDE, _MOST_PIXELS = 30_000, 85e6
_LARGEST_FOR_STRESS = 400
# Graphviz keeps global state.
_lock = threading.Lock()


@contextmanager
def _without_font_warnings() -> Iterator[None]:
    """The wheel's fontconfig complains, from C, about system files that it never uses."""
    try:
        original = os.dup(2)
    except OSError:
        yield
        return
    with tempfile.TemporaryFile() as held:
        os.dup2(held.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(original, 2)
            os.close(original)
            held.seek(0)
            if rest := [line for line in held if not line.startswith(b"Fontconfig ")]:
                os.write(2, b"".join(rest))


@contextmanager
def _graph(source: str) -> Iterator[Any]:
    """Uses our own font configuration: the system's may be missing, or too new for the wheel."""
    import pygraphviz

    with _lock, tempfile.TemporaryDirectory() as scratch, _without_font_warnings():
        ours = "FONTCONFIG_FILE" not in os.environ
        if ours:
            folders = [f"<dir>{escape(str(f))}</dir>" for f in (font_folder(), *SYSTEM_FONTS)]
            folders += [
                f"<cachedir>{escape(str(Path(f) / 'fonts'))}</cachedir>"
                for f in (cache_folder(), scratch)
            ]
            never_rescan = "<config><rescan><int>0</int></rescan></config>"
            settings = Path(scratch) / "fonts.conf"
            settings.write_text(
                f"<fontconfig>{''.join(folders)}{never_rescan}</fontconfig>", "utf-8"
            )
            os.environ["FONTCONFIG_FILE"] = str(settings)
        try:
            yield pygraphviz.AGraph(string=source)
        except OptionError:
            raise
        except (OSError, ValueError) as error:
            raise FileError(
                f"Graphviz cannot draw this ({error}). A node added to a diagram needs a pos."
            ) from None
        finally:
            if ours:
                del os.environ["FONTCONFIG_FILE"]


def painted(source: str, format: str, dpi: float) -> bytes:
    with _graph(source) as graph, tempfile.TemporaryDirectory() as folder:
        pictures = _as_png(graph, Path(folder))
        if format in RASTER_FORMATS:
            dpi = float(graph.graph_attr.get("dpi") or dpi)
            left, bottom, right, top = map(
                float, (graph.graph_attr.get("bb") or "0,0,1,1").split(",")
            )
            width, height = (right - left) * dpi / 72, (top - bottom) * dpi / 72
            if max(width, height) > _LONGEST_SIDE or width * height > _MOST_PIXELS:
                raise OptionError(
                    f"That would be {width:,.0f} by {height:,.0f} pixels. Lower {option('dpi')}, "
                    "or write PDF or SVG."
                )
            graph.graph_attr["dpi"] = f"{dpi:g}"
        device = "png" if format in RASTER_FORMATS else {"eps": "eps:cairo"}.get(format, format)
        content = bytes(graph.draw(format=device, prog=graph.graph_attr.get("layout") or "nop2"))
        for picture in pictures if format == "svg" else ():
            inline = b"data:image/png;base64," + base64.b64encode(picture.read_bytes())
            content = content.replace(os.fsencode(picture), inline)
    return _with_resolution(content, format, dpi) if format in RASTER_FORMATS else content


def _as_png(graph: Any, folder: Path) -> list[Path]:
    """The wheel's Graphviz loads no JPEG, and a photograph need not be embedded whole."""
    pictures: list[Path] = []
    for node in (node for node in graph.nodes() if node.attr.get("image")):
        from PIL import Image

        pictures.append(folder / f"picture-{len(pictures)}.png")
        with Image.open(node.attr["image"].replace("\\\\", "\\")) as image:
            image.thumbnail((600, 600))
            image.convert("RGBA").save(pictures[-1])
        node.attr["image"] = str(pictures[-1])
    return pictures


def _with_resolution(png: bytes, format: str, dpi: float) -> bytes:
    """Without it, a file has no physical width."""
    from PIL import Image

    details: dict[str, Any] = (
        {"format": "png"} if format == "png" else {"format": "tiff", "compression": "tiff_lzw"}
    )
    Image.open(io.BytesIO(png)).convert("RGB").save(file := io.BytesIO(), dpi=(dpi, dpi), **details)
    return file.getvalue()


def spring_positions(size: int, links: Sequence[tuple[int, int]], spacing: float) -> list[complex]:
    """Where a spring model puts the nodes, with none closer than about `spacing`."""
    inches = spacing / 72
    source = (
        f'graph {{ overlap=false; start=1; node [shape=circle, label="", width={inches * 0.9:.3f}];'
        f"edge [len={inches * 1.25:.3f}]; {' '.join(map(str, range(size)))};"
        f"{' '.join(f'{a} -- {b}' for a, b in links)} }}"
    )
    with _graph(source) as graph:
        graph.layout("neato" if size <= _LARGEST_FOR_STRESS else "sfdp")
        places = [graph.get_node(node).attr["pos"].split(",") for node in range(size)]
    return [complex(float(x), float(y)) for x, y in places]
