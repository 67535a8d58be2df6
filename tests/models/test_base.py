from support.output import cells

import lifecycle_graph as lcg


def test_a_models_table_has_each_rate_from_its_column_to_its_row():
    model = lcg.PeriodicModel({"x": [[3], [1]], "y": [[0, 2]]}, [["seed"], ["small", "large"]])
    assert cells(model.table(), "matrix", "from", "to", "rate") == [
        ["x", "seed", "small", 3],
        ["x", "seed", "large", 1],
        ["y", "large", "seed", 2],
    ]
