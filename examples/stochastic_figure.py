"""Redraw figure 2 of the note on stochastic loop analysis: elasticities against variability θ.

Writes stochastic_figure.png in the current folder.
"""

import warnings

from matplotlib.figure import Figure

import lifecycle_graph as lcg

# In eq. 10, rare runs of years keep E^Sμ from settling. Its panel shows only E^S, which does.
warnings.filterwarnings("ignore", "The run has not settled for E.Sμ")

distinct_loops = lcg.StochasticModel(
    {
        "good": [[0, 0, 15], [0.3, 0, 0], [0, 0.4, 0.5]],
        "bad": [[0, 0, 0], [0.2, 0, 0], [0, 0.3, 0.4]],
    }
)
overlapping_loops = lcg.StochasticModel(
    {
        "good": [[0, 10, 5], [0.95, 0, 0], [0, 0.4, 0]],
        "bad": [[0, 0, 5], [0.05, 0, 0], [0, 0.3, 0]],
    }
)
first, second, rape = (
    lcg.sweep(model, steps=100_000)
    for model in (distinct_loops, overlapping_loops, lcg.example("oilseed-rape"))
)
panels = {
    "A  Two distinct loops (eq. 9)": (first, "elasticity"),
    "B  Two overlapping loops (eq. 10)": (second, "elasticity"),
    "C  Oilseed rape (eq. 11)": (rape, "elasticity"),
    "D  Oilseed rape, elasticity to the mean": (rape, "elasticity_to_mean"),
}

figure = Figure((14, 8), layout="constrained")
for axes, (title, (sweep, show)) in zip(figure.subplots(2, 2).flat, panels.items(), strict=True):
    sweep.plot(show=show, top=6, axes=axes)
    axes.set_title(title, loc="left")
figure.savefig("stochastic_figure.png", dpi=120)
