import pandas as pd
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
