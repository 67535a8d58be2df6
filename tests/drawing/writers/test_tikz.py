import re

import numpy as np
import pytest
from conftest import program, run_program
from PIL import Image
from support.figures import CORAL, TEASEL
from support.geometry import MM

import lifecycle_graph as lcg


def test_tikz_compiles_and_eps_opens(tmp_path):
    names = ["*Poa* \\alpha_1", "50% & $x$ #2", "[a] {b} <c>"]
    result = lcg.analyse(
        lcg.Model(survival=np.eye(3, k=-1) / 2, fecundity=np.ones((3, 3)), stages=names)
    )
    Image.new("RGB", (9, 9)).save(picture := tmp_path / "a_b.png")
    result.draw(tmp_path / "a.tex", markup=True, image={names[1]: picture})
    CORAL.draw(tmp_path / "b.tex", highlight=6)
    (tmp_path / "t.tex").write_text(
        r"\documentclass{article}\usepackage{tikz}\begin{document}\input{a}\par\input{b}\end{document}"
    )
    run_program(program("pdflatex"), "-halt-on-error", "t.tex", folder=tmp_path)
    text = run_program(program("pdftotext"), tmp_path / "t.pdf", "-")
    assert all(part in text for part in ("Poa", "\u03b1", "50% &", "{b}", "21.0%"))
    TEASEL.draw(tmp_path / "a.eps", width=85)
    run_program(program("ps2pdf"), "-dEPSCrop", "a.eps", "e.pdf", folder=tmp_path)
    assert "Dipsacus" in run_program(program("pdftotext"), tmp_path / "e.pdf", "-")
    size = re.search(r"Page size: +([\d.]+)", run_program(program("pdfinfo"), tmp_path / "e.pdf"))
    assert float(size[1]) == pytest.approx(85 * MM, abs=1)
