from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from support.files import A

import lifecycle_graph as lcg


def test_what_octave_saves_and_prints_reads_back(octave):
    printed = octave(
        """W = reshape(1:144, 12, 12) / 1000
        A = [0 1.5 20; .25 0 0; 0 .5 .75]; n = [1 2 3]; t = 'x y'; S = sparse(A);
        m.U = A; m.U(1, :) = 0; m.F = A - m.U; c = {A, A / 2}; P = cat(3, A, A / 2);
        save plain A n t; save sparse S; save struct m; save cell c; save pages P
        save -v4 four A n t; save -v4 four_sparse S; save -v6 six m; save -v7 seven A n
        save -ascii bare A; save -binary own A"""
    )
    Path("printed").write_text(printed)
    assert_array_equal(lcg.read("printed").rates, np.arange(1, 145).reshape(12, 12).T / 1000)
    for name in ("plain", "sparse", "struct", "four", "four_sparse", "six", "seven", "bare"):
        assert_array_equal(lcg.read(name).rates, A, err_msg=name)
    for name in ("cell", "pages"):
        assert_array_equal([model.rates for model in lcg.read_all(name)], [A, A / 2])
    assert lcg.read("struct").is_split
    assert set(lcg.read("plain").left_out) == {"n (a vector)", "t (text)"}
    with pytest.raises(lcg.FileError, match="Octave's binary"):
        lcg.read("own")
