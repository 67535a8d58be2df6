import io
import sys

import lifecycle_graph as lcg


def test_a_result_prints_where_the_console_has_no_greek(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    result = lcg.analyse(lcg.Model([[0, 2], [0.25, 0.5]], ["jeune é", "成"]))
    print(result, result.model, result.table(), [result, *result.loops])
    text = console.buffer.getvalue().decode("cp1252")
    assert "lambda = 1.0000" in text
    assert "jeune é -> \\u6210" in text
