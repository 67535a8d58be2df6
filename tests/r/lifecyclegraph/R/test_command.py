import os
import sys
from pathlib import Path

from conftest import ROOT


def test_the_command_is_found_where_pipx_puts_it(rscript, tmp_path, monkeypatch):
    (folder := tmp_path / ".local/bin").mkdir(parents=True)
    (folder / "lifecycle-graph").symlink_to(Path(sys.executable).with_name("lifecycle-graph"))
    lacking = [p for p in os.get_exec_path() if not Path(p, "lifecycle-graph").exists()]
    monkeypatch.setenv("PATH", os.pathsep.join(lacking))
    monkeypatch.setenv("HOME", str(tmp_path))
    start = f'source("{ROOT}/lifecycle_graph/r/lifecycle_graph.R")'
    assert rscript(f"{start}; cat(lcg_batch(matrix(2))$growth_rate)") == "2"
