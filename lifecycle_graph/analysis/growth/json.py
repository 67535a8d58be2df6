"""The JSON result of an analysis."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...document.json import VERSION, finite, finite_list
from ...errors import NoLoopsError
from ...models.stochastic import StochasticModel
from .. import views
from ..pathways.merged import Merged
from .analysis import Analysis
from .flow_result import FlowResult
from .notes import model_notes
from .phase_views import phase_json
from .sentences import GENERATION_TIME, shows_traits, warnings_of, why_missing
from .stochastic_analysis import StochasticAnalysis

_OF_A_MODEL = ("elasticity", "rates", "sensitivity", "stable_distribution", "reproductive_value")
_OF_A_RUN = (
    "elasticity_error",
    "sensitivity_error",
    "elasticity_to_mean",
    "elasticity_to_mean_error",
    "elasticity_to_variance",
    "elasticity_to_variance_error",
    "stable_distribution_error",
    "reproductive_value_error",
)


def flow_json(
    result: FlowResult, top: int | None, facts: Mapping[str, Any], arrays: Sequence[str]
) -> dict[str, Any]:
    """`facts` are those of its kind of result, and `arrays` what is given of each phase."""
    content = {
        "version": VERSION,
        "kind": "elasticities",
        "title": result.title,
        "read": result.solution.model.origin,
        "left_out": list(result.solution.model.left_out),
        **facts,
        "phases": [phase_json(phase, arrays) for phase in result.phases],
        "conservation": result.conservation.to_dict(),
    }
    try:
        return {**content, **result.loops.to_dict(top), "notes": list(result.notes)}
    except NoLoopsError as error:
        return {**content, "loops": [], "notes": [*model_notes(result), str(error)]}


@views.json.register(Analysis)
def _of_analysis(result: Analysis, top: int | None) -> dict[str, Any]:
    return flow_json(result, top, _facts(result), _OF_A_MODEL)


@views.json.register(Merged)
def _of_merged(result: Merged, top: int | None) -> dict[str, Any]:
    assert isinstance(result.unmerged, Analysis)
    facts = {**_facts(result.unmerged), "classes": dict(result.classes)}
    del facts["life_expectancy"]
    other = "elasticity_error" if result.solution.model.has_random_years else "stable_distribution"
    return flow_json(result, top, facts, ("elasticity", other))


@views.json.register(StochasticAnalysis)
def _of_random_years(result: StochasticAnalysis, top: int | None) -> dict[str, Any]:
    mean = result.mean
    return {
        **flow_json(result, top, _facts(result), _OF_A_MODEL + _OF_A_RUN),
        "log_growth_rate_error": result.log_growth_rate_error,
        "growth_rate_error": finite(result.growth_rate_error),
        "generation_time_error": result.generation_time_error,
        "steps": result.steps,
        "seed": result.seed,
        "mean_matrix": {
            "growth_rate": finite(mean.growth_rate),
            **_traits(mean),
            "elasticity": mean.phases[0].elasticity.tolist(),
            "phases": [{"elasticity": phase.elasticity.tolist()} for phase in mean.phases],
            **mean.loops.to_dict(top),
            "notes": list(mean.loops.notes),
        },
        "reversals": [
            {"rises": rises.to_dict()["path"], "falls": falls.to_dict()["path"]}
            for rises, falls in result.reversals
        ],
    }


def _facts(result: Analysis) -> dict[str, Any]:
    model = result.model
    facts: dict[str, Any] = {
        "kind": model.kind,
        "growth_rate": finite(result.growth_rate),
        "log_growth_rate": result.log_growth_rate,
        "generation_time": finite(result.generation_time),
        "generation_time_definition": GENERATION_TIME,
        "warnings": list(warnings_of(result)),
        "step": model.step,
        "step_in_years": model.step_in_years,
    }
    if model.next_generation:
        facts["next_generation"] = True
    if model.dormant:
        facts["dormant"] = list(model.dormant)
    if model.patches:
        facts["patches"] = {name: list(stages) for name, stages in model.patches.items()}
    if isinstance(model, StochasticModel):
        chances = zip(model.year_names, model.probabilities.tolist(), strict=True)
        facts["years"] = [{"name": name, "probability": chance} for name, chance in chances]
    facts |= _traits(result)
    if result.parameters:
        facts["parameters"] = {
            name: {key: finite(v) for key, v in parameter._asdict().items() if v is not None}
            for name, parameter in result.parameters.items()
        }
        for name, error in result.parameter_sensitivity_errors.items():
            facts["parameters"][name]["sensitivity_error"] = finite(error)
    return facts


def _traits(result: Analysis) -> dict[str, Any]:
    traits: dict[str, Any] = dict.fromkeys(
        ("net_reproductive_rate", "life_expectancy", "damping_ratio")
    )
    if shows_traits(result):
        expectancy = result.life_expectancy
        traits = {
            "net_reproductive_rate": finite(result.net_reproductive_rate),
            "life_expectancy": None if expectancy is None else finite_list(expectancy),
            "damping_ratio": finite(result.damping_ratio),
        }
    return traits | ({"why_missing": reasons} if (reasons := why_missing(result)) else {})
