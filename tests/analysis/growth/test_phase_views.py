import pytest
from support.matrices import TWO_STAGES
from support.output import table_called

import lifecycle_graph as lcg


@pytest.mark.parametrize(
    ("caption", "young_to_adult", "adult_to_young"),
    [("Rates", 0.25, 2), ("Sensitivities", 4 / 3, 1 / 6)],
)
def test_a_printed_matrix_has_from_across_and_to_down(caption, young_to_adult, adult_to_young):
    table = table_called(lcg.analyse(TWO_STAGES).document(matrices=True), caption)
    to = {row["to"]: row for row in table.records()}
    assert (to["adult"]["young"], to["young"]["adult"]) == pytest.approx(
        (young_to_adult, adult_to_young)
    )
