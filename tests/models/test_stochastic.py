import numpy as np
import pytest
from support.random_years import model_of

import lifecycle_graph as lcg

SHAPES = [(3, 2), (2, 3)]


YEARS = [[np.random.default_rng(k).random(shape) + 0.1 for shape in SHAPES] for k in (1, 2)]


@pytest.mark.parametrize(
    "years",
    [
        {"sequence": ["good", "good", "bad", "good"]},
        {"probabilities": [0.75, 0.25]},
        {"environment": [[0.9, 0.3], [0.1, 0.7]]},
    ],
)
def test_the_mean_matrix_weights_each_year_by_how_often_it_comes(years):
    model = lcg.StochasticModel({"good": [[2]], "bad": [[0.4]]}, **years)
    assert model.mean().rates.item() == pytest.approx(0.75 * 2 + 0.25 * 0.4)


@pytest.mark.parametrize(
    "environment", [{"probabilities": [0.3, 0.7]}, {"environment": [[0.8, 0.3], [0.2, 0.7]]}]
)
@pytest.mark.filterwarnings("ignore:The run has not settled")
def test_every_kind_of_environment_conserves_and_is_saved(tmp_path, environment):
    model = model_of(YEARS, **environment)
    model.save(tmp_path / "m.toml")
    assert lcg.read(tmp_path / "m.toml").to_toml().startswith("version = 2")
    result = lcg.analyse(lcg.read(tmp_path / "m.toml"), steps=5000)
    assert result.growth_rate == lcg.analyse(model, steps=5000).growth_rate
    assert result.conservation.holds
    assert sum(loop.elasticity for loop in result.loops) == pytest.approx(1)
    calm = lcg.sweep(model, [0, 1], steps=5000).results[0]
    assert calm.growth_rate == pytest.approx(result.mean.growth_rate)


def test_years_with_different_phases_are_refused():
    years = {"a": lcg.PeriodicModel(YEARS[0]), "b": lcg.PeriodicModel([np.eye(2)] * 3)}
    with pytest.raises(lcg.ModelError, match=r"'b'.*phases"):
        lcg.StochasticModel(years)
