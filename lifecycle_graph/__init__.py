"""Loop analysis and life-cycle diagrams for matrix population models.

>>> import lifecycle_graph as lcg
>>> result = lcg.analyse(lcg.Model([[0, 2], [0.25, 0.5]], stages=["young", "adult"]))
>>> round(result.growth_rate, 6), result.conservation.holds
(1.0, True)
>>> list(result.loops)
[<Loop young → adult → young: 66.7%>, <Loop adult → adult: 33.3%>]
"""

from .analysis.analyse import analyse
from .analysis.batch import batch
from .analysis.check import Check, check
from .analysis.compare import compare
from .analysis.comparison import Comparison
from .analysis.contrast import Contrast, Contribution
from .analysis.contrasts import Contributions
from .analysis.decomposition import Decomposition
from .analysis.deterministic import Analysis
from .analysis.draw import draw
from .analysis.groups import Groups
from .analysis.interval import Interval
from .analysis.intervals import Intervals
from .analysis.lives import Life, Lives
from .analysis.ltre import ltre
from .analysis.merged import Merged
from .analysis.pathway_comparison import PathwayComparison
from .analysis.phase import Phase
from .analysis.projection import Projection, project
from .analysis.record import Record
from .analysis.several_intervals import SeveralIntervals
from .analysis.stochastic import StochasticAnalysis
from .analysis.stochastic_phase import StochasticPhase
from .analysis.sweep import Sweep, sweep
from .analysis.uncertainty import intervals
from .analysis.what_if import WhatIf, what_if
from .document.document import Document, Table
from .errors import (
    ExtinctionError,
    FileError,
    LifeCycleError,
    LifeCycleWarning,
    MissingValuesError,
    ModelError,
    NegativeValuesError,
    NoLoopsError,
    NumericalError,
    OptionError,
    ShapeError,
    TiedComponentsError,
)
from .flow.conservation import Conservation
from .loops.loop import Loop
from .models import BaseModel, Model, PeriodicModel, StochasticModel, UnusableModel, from_graph
from .reading import example, examples, from_census, from_life_table, read, read_all

__version__ = "0.2.0"

analyze = analyse

__all__ = [
    "Analysis",
    "BaseModel",
    "Check",
    "Comparison",
    "Conservation",
    "Contrast",
    "Contribution",
    "Contributions",
    "Decomposition",
    "Document",
    "ExtinctionError",
    "FileError",
    "Groups",
    "Interval",
    "Intervals",
    "Life",
    "LifeCycleError",
    "LifeCycleWarning",
    "Lives",
    "Loop",
    "Merged",
    "MissingValuesError",
    "Model",
    "ModelError",
    "NegativeValuesError",
    "NoLoopsError",
    "NumericalError",
    "OptionError",
    "PathwayComparison",
    "PeriodicModel",
    "Phase",
    "Projection",
    "Record",
    "SeveralIntervals",
    "ShapeError",
    "StochasticAnalysis",
    "StochasticModel",
    "StochasticPhase",
    "Sweep",
    "Table",
    "TiedComponentsError",
    "UnusableModel",
    "WhatIf",
    "analyse",
    "analyze",
    "batch",
    "check",
    "compare",
    "draw",
    "example",
    "examples",
    "from_census",
    "from_graph",
    "from_life_table",
    "intervals",
    "ltre",
    "project",
    "read",
    "read_all",
    "sweep",
    "what_if",
]
