import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support.censuses import BORN, CENSUS, FATES, assert_is_the_census

import lifecycle_graph as lcg


def test_a_table_of_counts_is_read_either_way_round(run):
    counts = pd.DataFrame(FATES)
    counts.loc["fruits"] = [0, 30]
    counts.to_csv("down.csv")
    counts.T.to_csv("across.csv")
    for table in (counts, "down.csv", "across.csv"):
        assert_is_the_census(lcg.from_census(table, **BORN))
    assert "'fruits' is no stage" in run("analyse", "down.csv", "--census", status=2).stderr
    counts.drop("fruits").to_csv("plain.csv")
    assert "--census" in run("analyse", "plain.csv").stderr


def test_a_row_of_totals_is_no_stage():
    counted = CENSUS.value_counts().reset_index()
    counted.loc[99] = ["Total", "Total", 30, 30]
    model = lcg.from_census(counted, **BORN)
    assert_is_the_census(model)
    assert "1 with no stage" in model.origin


@pytest.mark.filterwarnings("ignore:No offspring were found")
def test_fates_are_matched_to_numbered_stages_by_name_in_any_order(saved):
    model = lcg.from_census(saved(",1,2\ndead,5,2\n2,4,6\n1,1,2\nTotal,10,10\n"))
    assert_allclose(model.rates, [[0.1, 0.2], [0.4, 0.6]])
    with pytest.raises(lcg.LifeCycleError, match="needs one fate of its name"):
        lcg.from_census(saved(",1,2\nsmall,1,2\nlarge,4,6\ndead,5,2\n"))
