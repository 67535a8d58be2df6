import csv

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.matrices import METHODS, TRIANGLE

import lifecycle_graph as lcg


def test_methods_and_models_align_in_one_table():
    frame = lcg.analyse(lcg.example("teasel")).compare_methods().to_dataframe()
    assert frame[["canonical", *METHODS]].sum().tolist() == pytest.approx([1] * 4)
    assert (frame["least"].dropna() <= frame["canonical"][frame["least"].notna()] + 1e-9).all()
    sites = lcg.compare({"wet": [[0, 2], [0.25, 0.5]], "dry": [[0.5, 1], [0.5, 0]]})
    shares = {row.loop.name: row.elasticities for row in sites.rows()}
    assert shares["2 → 2"] == pytest.approx((1 / 3, 0))
    assert shares["1 → 1"] == pytest.approx((0, 1 / 3))
    with pytest.raises(lcg.LifeCycleError, match="same stages"):
        lcg.compare([TRIANGLE, lcg.example("teasel")])


def test_species_with_different_stages_are_compared_by_type(run):
    names = ["example:killer-whale", "example:loggerhead"]
    row = run("compare", *names, "--groups=type", "--format=csv").stdout.splitlines()[1]
    stays = [np.trace(lcg.analyse(lcg.read(name)).phases[0].elasticity) for name in names]
    assert_allclose(list(map(float, row.split(",")[-3:])), [*stays, stays[1] - stays[0]])
    record = next(csv.DictReader(run("batch", *names, "--groups=type").stdout.splitlines()))
    assert float(record["type: stasis"]) == pytest.approx(stays[0])


def test_comparisons_take_files_methods_and_bounds(run, tmp_path):
    for name, factor in (("wet", 1), ("dry", 0.5)):
        lcg.StochasticModel([lcg.example("teasel").rates * factor]).mean().save(f"{name}.toml")
    assert list(lcg.compare(["wet.toml", "dry.toml"]).results) == ["wet", "dry"]
    results = [lcg.analyse(lcg.example("teasel"))] * 2
    peeled = lcg.compare(results, method="widest-first").decompositions.values()
    assert {loops.method for loops in peeled} == {"widest-first"}
    with pytest.raises(lcg.OptionError, match="already solved"):
        lcg.compare(results, component="small")
    row = next(
        csv.DictReader(
            run("compare", "wet.toml", "dry.toml", "--bounds", "--format=csv").stdout.splitlines()
        )
    )
    assert_allclose(float(row["greatest in dry"]), 3 * results[0].phases[0].elasticity[4, 3])
