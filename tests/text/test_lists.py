from lifecycle_graph.text.lists import count, listing


def test_a_long_list_says_how_many_it_leaves_out():
    lists = [listing("abcde"[:length], 3) for length in range(6)]
    assert lists == ["", "a", "a and b", "a, b and c", "a, b, c and 1 more", "a, b, c and 2 more"]
    assert [count(many, "arc") for many in (1, 2000)] == ["1 arc", "2,000 arcs"]
