"""Loop analysis and life-cycle diagrams for matrix population models.

>>> import lifecycle_graph as lcg
>>> result = lcg.analyse(lcg.Model([[0, 2], [0.25, 0.5]], stages=["young", "adult"]))
>>> round(result.growth_rate, 6), result.conservation.holds
(1.0, True)
>>> list(result.loops)
[<Loop young → adult → young: 66.7%>, <Loop adult → adult: 33.3%>]
"""

from .analysis.analyse import analyse
from .analysis.batch import Record, batch
from .analysis.check import Check, check
from .analysis.compare import Comparison, compare
from .analysis.deterministic import Analysis
from .analysis.phase import Phase
from .analysis.stochastic import StochasticAnalysis
from .analysis.sweep import Sweep, sweep
from .analysis.what_if import WhatIf, what_if
from .errors import LifeCycleError, LifeCycleWarning
from .loops.decomposition import Decomposition
from .loops.loop import Loop
from .models import Model, PeriodicModel, StochasticModel, UnusableModel, from_graph
from .reading import example, examples, read, read_all

__version__ = "0.1.0"

analyze = analyse

__all__ = [
    "Analysis",
    "Check",
    "Comparison",
    "Decomposition",
    "LifeCycleError",
    "LifeCycleWarning",
    "Loop",
    "Model",
    "PeriodicModel",
    "Phase",
    "Record",
    "StochasticAnalysis",
    "StochasticModel",
    "Sweep",
    "UnusableModel",
    "WhatIf",
    "analyse",
    "analyze",
    "batch",
    "check",
    "compare",
    "example",
    "examples",
    "from_graph",
    "read",
    "read_all",
    "sweep",
    "what_if",
]
