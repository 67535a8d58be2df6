import pytest
from numpy.testing import assert_allclose
from support.files import LABELLED, A, delimited

import lifecycle_graph as lcg


@pytest.mark.parametrize("labels", ["both", "rows", "columns", "none"])
def test_stated_labels_are_taken_from_the_sides_that_are_named(saved, labels):
    rows = [["", 30, 20, 10], *([name, *row] for name, row in zip((30, 20, 10), A, strict=True))]
    rows = [row[labels in ("columns", "none") :] for row in rows[labels in ("rows", "none") :]]
    model = lcg.read(saved(delimited([rows[0], [""] * len(rows[0]), *rows[1:]])), labels=labels)
    assert_allclose(model.rates, A)
    assert model.stages == (("1", "2", "3") if labels == "none" else ("30", "20", "10"))


def test_each_block_takes_the_title_above_it(saved):
    rows = [["Wet site"], [], *LABELLED, [], ["Dry site"], *LABELLED]
    assert [model.title for model in lcg.read_all(saved(delimited(rows)))] == [
        "Wet site",
        "Dry site",
    ]


def test_a_short_row_is_named_with_its_length(saved):
    with pytest.raises(lcg.LifeCycleError, match="Row 2 has 2 entries, but others have 3"):
        lcg.read(saved("0,1,2\n0.5,0\n0,0.5,0.5\n".replace("0,1,2", "0,1.5,2")))
