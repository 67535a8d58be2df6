import numpy as np
import pytest

import lifecycle_graph as lcg
from lifecycle_graph.analysis.growth.conservation import conservation_of
from lifecycle_graph.elasticity.elasticities import Elasticities


def as_they_are(matrix):
    given = Elasticities()
    given.model, given.elasticity = lcg.Model(matrix, ["a", "b"]), [np.array(matrix)]
    return given


def test_conservation_fails_on_a_flow_that_does_not_balance():
    verdict = conservation_of(as_they_are([[0.1, 0.3], [0.4, 0.2]]))
    assert not verdict.holds
    assert [(n.name, round(n.imbalance, 12)) for n in verdict.failures] == [("a", -0.1), ("b", 0.1)]


def test_conservation_is_between_phases_and_not_within_one():
    result = lcg.analyse(lcg.example("two-season"))
    summer, winter = (phase.elasticity for phase in result.phases)
    assert abs(summer.sum(axis=0) - summer.sum(axis=1)).max() > 0.5
    assert [n.incoming for n in result.conservation.nodes] == [
        *winter.sum(axis=1),
        *summer.sum(axis=1),
    ]


@pytest.mark.parametrize(("imbalance", "holds"), [(1e-9, False), (1e-11, True)])
def test_conservation_allows_no_more_than_1e_10(imbalance, holds):
    assert conservation_of(as_they_are([[0, 0.5], [0.5 + imbalance, 0]])).holds == holds


def test_a_stage_takes_in_its_row_and_gives_out_its_column_in_json_and_tables():
    result = lcg.check([[0, 43], [23, 34]])
    for nodes in (result.to_dict()["conservation"]["nodes"], result.conservation.table().records()):
        assert [node["in"] for node in nodes] == pytest.approx([0.43, 0.57])
        assert [node["out"] for node in nodes] == pytest.approx([0.23, 0.77])
