"""What a chart shows, read from its matplotlib objects."""

import numpy as np

from lifecycle_graph.drawing.options import chart_options

LOOK = chart_options({})


def bars(axes):
    """Where each starts, where it ends, and its row."""
    return np.array(
        [(b.get_x(), b.get_x() + b.get_width(), b.get_center()[1]) for b in axes.patches]
    )


def row_names(axes):
    return [label.get_text() for label in axes.get_yticklabels()]


def lengths(figure):
    """Of each bar, by its name."""
    axes = figure.axes[0]
    return dict(zip(row_names(axes), bars(axes)[:, 1], strict=True))


def key(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def in_percent(axis):
    """What the axis writes at one half."""
    return float(axis.get_major_formatter()(0.5).removesuffix("%"))
