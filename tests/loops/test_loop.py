import numpy as np

import lifecycle_graph as lcg


def test_a_long_loops_short_name_keeps_its_ends_and_counts_the_rest():
    (loop,) = lcg.analyse(np.roll(np.eye(20), 1, 0)).loops
    assert loop.short_name == "1 → 2 → 3 → … 15 more … → 19 → 20 → 1"


def test_a_stay_through_many_phases_is_named_once_with_its_length():
    stay, swap = np.diag([1.0, 0]), np.array([[0, 1.0], [1, 0]])
    model = lcg.PeriodicModel({"w": stay, "x": stay, "y": swap, "z": swap}, ["seed", "plant"])
    assert str(lcg.analyse(model).loops[0]) == "w:seed ×3 → z:plant → seed: 100.0%"
