from numpy.testing import assert_allclose

import lifecycle_graph as lcg


def test_cells_that_span_rows_and_columns_leave_the_others_in_place(saved):
    text = """<html><h2>Wet site</h2><p>Notes</p><table>
        <tr><th colspan=2 rowspan=2><th colspan=2>from <tr><th>young<th>old<br>adult
        <tr><th rowspan=2>to<th>young<td>0<td>2 <tr><th>old adult<td>0.25<td>0.5</table></html>"""
    model, _ = lcg.read_all(saved(text + text.replace("Wet", "Dry")))
    assert (model.title, model.stages) == ("Wet site", ("young", "old adult"))
    assert_allclose(model.rates, [[0, 2], [0.25, 0.5]])
