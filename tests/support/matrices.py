"""Small models whose answers are known."""

import lifecycle_graph as lcg

# λ² = λ/2 + f/4 with fecundity f = 2. So λ = 1, ∂λ/∂f = 1/6, w ∝ (2, 1) and v = (1, 4).
TWO_STAGES = lcg.Model([[0, 2], [0.25, 0.5]], ["young", "adult"])


# λ² = λ/2 + 3, so λ = 2 and the other root is -1.5. w ∝ (6, 1) and v = (1, 8). The adults'
# self-loop has the elasticity 1/7, and the two other arcs 3/7 each.
DOUBLING = lcg.Model(
    survival=[[0, 0], [0.25, 0.5]],
    fecundity=[[0, 12], [0, 0]],
    stages=["young", "adult"],
    step="5 years",
)


def one_stage(stay):
    """λ = 1. Lives of k steps have the elasticity k (1 - stay)² stay^(k - 1)."""
    return lcg.Model(survival=[[stay]], fecundity=[[1 - stay]])


# Each of the six arcs has elasticity 1/6. If both three-step loops have the value t, the three
# two-step loops have 1/6 - t. Any t from 0 to 1/6 is a valid split.
EVEN_TRIANGLE = ",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n"


METHODS = ["shortest-first", "widest-first", "spanning-tree"]


TRIANGLE = lcg.Model([[0, 1, 2], [3, 0, 1], [1, 2, 0]], ["a", "b", "c"])

SPLIT_YEARS = lcg.StochasticModel(
    survival=[[[0.2, 0], [0.5, 0.6]], [[0.1, 0], [0.1, 0.9]]],
    fecundity=[[[0.6, 3], [0, 0]], [[0, 0.4], [0, 0]]],
)


SMALL = [[0, 2], [0.5, 0.8]]
MATRIX = ",young,adult\nyoung,0,2\nadult,0.25,0.5\n"


AWKWARD_NAMES = ["\u03b1 & Ω_1 άς", "=1+1", "<b>≥5 m² 50%", "a--b [$x^2$] \\end"]
