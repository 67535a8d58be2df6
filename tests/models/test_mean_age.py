import json

import pytest
from support.output import words

import lifecycle_graph as lcg

FATES = {"young": ["young", "middling", "middling", "dead"], "middling": ["adult", "dead"]}
FATES["adult"] = ["adult", "adult", "middling", "dead"]


def census(order):
    rows = [(stage, fate) for stage in order for fate in FATES[stage] * 10]
    stages, fates = zip(*rows, strict=True)
    return {"stage": stages, "fate": fates, "young": [2 * (s == "adult") for s in stages]}


@pytest.mark.parametrize("order", [["adult", "young", "middling"], ["middling", "adult", "young"]])
def test_mean_age_decides_shrinkage_and_positions_stay(order, tmp_path):
    model = lcg.from_census(census(order))
    assert model.stages == tuple(order)
    model.save(tmp_path / "model.toml")
    assert model.to_toml().startswith("version = 2")
    for same in (model, lcg.read(tmp_path / "model.toml")):
        types = lcg.analyse(same).loops.groups("type")
        assert [arc for arc, _ in types.shrinkage] == ["adult → middling"]
        assert "mean age decides which is larger: young < middling < adult" in words(types)
        assert not same.metadata


def test_stated_stages_keep_their_order():
    order = ["young", "adult", "middling"]
    types = lcg.analyse(lcg.from_census(census(order), stages=order)).loops.groups("type")
    assert [arc for arc, _ in types.shrinkage] == ["middling → adult"]


def test_a_list_of_arcs_that_starts_with_adults_has_no_shrinkage(run, saved):
    arcs = saved("from,to,survival,fecundity\nadult,adult,0.8,0\nadult,juv,0,1\njuv,adult,0.5,0")
    result = json.loads(run("analyse", arcs, "--groups", "type", "--format", "json").stdout)
    assert result["phases"][0]["stages"] == ["adult", "juv"]
    assert result["groups"][0]["shrinkage"] == []
