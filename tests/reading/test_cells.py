import lifecycle_graph as lcg


def test_a_number_read_as_thousands_is_owned_up_to(saved):
    assert "1,234 read as 1234" in lcg.read(saved('0,"1,234"\n0.5,0')).origin
