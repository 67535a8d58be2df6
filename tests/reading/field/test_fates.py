import numpy as np

from lifecycle_graph.reading.field.fates import numbered_order, order_by_age


def test_size_classes_are_ordered_by_their_lower_ends():
    assert numbered_order(["10-20 cm", "2.5-10 cm", "<2.5 cm", ">20 cm"]) == [2, 1, 0, 3]
    assert numbered_order(["seed 2", "plant 1"]) is None


def test_stages_are_ordered_as_a_cohort_reaches_them():
    survival, fecundity = np.zeros((2, 4, 4))
    survival[[0, 3, 3], [2, 0, 3]], fecundity[2, 3] = [0.2, 0.9, 1], 5
    assert order_by_age(survival, fecundity) == [2, 0, 3, 1]
