import pytest
from numpy.testing import assert_array_equal
from support.texts import LABELLED, A

import lifecycle_graph as lcg


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_encodings_are_told_apart(saved, encoding):
    assert lcg.read(saved(LABELLED.replace("egg", "œuf").encode(encoding))).stages[0] == "œuf"


def test_a_guessed_code_page_is_owned_up_to(saved):
    path = saved(LABELLED.replace("egg", "vejíčko").encode("cp1250"))
    with pytest.warns(lcg.LifeCycleWarning, match="encoding="):
        assert_array_equal(lcg.read(path).rates, A)
    assert lcg.read(path, encoding="cp1250").stages[0] == "vejíčko"
