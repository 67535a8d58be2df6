from lifecycle_graph.stages import labels


def test_labels_are_matched_to_stages_whatever_their_order_and_spelling():
    assert labels.order_of(["Adult", "X0.4", "seed"], ["0-4", "seed", "adult"]) == [1, 2, 0]
    assert labels.positions(["dry", "wet"], ["wet_year", "dry_year"], "") == [1, 0]
    assert labels.marked_heads(["a(t)", "b(t)"], ["b(t+1)", "a(t+1)"]) == ("b(t)", "a(t)")
    assert labels.stage_names(("X0.4", "X5."), ("0-4", "5+")) == ("0-4", "5+")
    assert labels.stage_names(("Egg", "Adult"), ("egg", "adult")) == ("Egg", "Adult")
    headings = [("from", ""), ("", "to"), ("to", "from"), ("", ""), ("from", "from")]
    assert [labels.rows_are_from(*pair) for pair in headings] == [True, True, False, False, False]
