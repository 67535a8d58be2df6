from pathlib import Path

import pytest
from conftest import program, run_program

JOBS = [
    "analyse m.toml --groups type --lives route --matrices",
    "analyse example:ice-plant",
    "analyse example:oilseed-rape --steps 2000",
    "intervals m.toml --sample-size 50 --top 40",
    "ltre m.toml n.toml --sample-size 50 --draws 20",
]


@pytest.mark.usefixtures("awkward_models")
def test_latex_compiles_with_no_package_and_gives_no_advice(run):
    text = "\n\n\\clearpage\n".join(run(*job.split(), "--format=latex").stdout for job in JOBS)
    assert "-{}-" not in text.replace("a-{}-b", "")
    assert r"\caption{" in text
    Path("t.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{text}\end{{document}}")
    run_program(program("pdflatex"), "-halt-on-error", "t.tex")
    printed = run_program(program("pdftotext"), "t.pdf", "-")
    assert all(part in printed for part in ("\u03b1 &", "=1+1", "<b>", "a--b"))
