"""Workbooks, R data, arrays and model files."""

import gzip
import io
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import rdata
import scipy.io
import scipy.sparse
from numpy.testing import assert_array_equal

import lifecycle_graph as lcg
from lifecycle_graph.reading import gathering, limits

A = np.array([[0, 1.5, 20], [0.25, 0, 0], [0, 0.5, 0.75]])
F = A * [[1], [0], [0]]
STAGES = ["egg", "young", "adult"]
LABELLED = [["", *STAGES], *([stage, *row] for stage, row in zip(STAGES, A.tolist(), strict=True))]


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(file)
    return file.getvalue()


def to_bytes(write, *arguments, **options):
    file = io.BytesIO()
    write(file, *arguments, **options)
    return file.getvalue()


def r_file(folder, value, **options):
    rdata.write_rds(folder / "value.rds", value, **options)
    return (folder / "value.rds").read_bytes()


def test_a_matrix_is_found_among_other_tables(saved):
    projection = [["year", *STAGES], *([year, 1.0, 2.0, 3.0] for year in range(9))]
    model = lcg.read(
        saved(
            workbook(notes=[["by", "me"]], model=[["Title"], [], *LABELLED, [], *projection]),
            "m.xlsx",
        )
    )
    assert_array_equal(model.rates, A)
    assert "sheet 'model', B4:D6" in model.origin


def test_sheets_are_matrices_and_can_be_picked(saved):
    path = saved(
        workbook(wet=LABELLED, dry=[[], *([None, *row] for row in (A / 2).tolist())]), "m.xlsx"
    )
    assert lcg.read(path, periodic=True).names.phases == ("wet", "dry")
    for options in ({"sheet": "dry"}, {"sheet": 2}, {"select": "dry"}, {"range": "dry!B2:D4"}):
        assert_array_equal(lcg.read(path, **options).rates, A / 2)
    with pytest.raises(lcg.LifeCycleError, match="'wet' and 'dry'"):
        lcg.read(path, sheet="hot")


@pytest.mark.parametrize(
    ("cell", "message"), [("#DIV/0!", "missing"), ("=1/4", "never calculated")]
)
def test_a_cell_with_no_value_is_not_read_as_zero(saved, cell, message):
    with pytest.raises(lcg.LifeCycleError, match=message):
        lcg.read(saved(workbook(only=[[0, 2], [cell, 0.5]]), "m.xlsx"))


def test_an_opendocument_sheet_is_read(saved):
    cell = '<table:table-cell office:value-type="float" office:value="{}"/>'
    rows = "".join(
        f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in A
    )
    sheet, file = f'<table:table table:name="a">{rows}</table:table>', io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:spreadsheet>{sheet}</office:spreadsheet>",
        )
    assert_array_equal(lcg.read(saved(file.getvalue(), "m.ods")).rates, A)


@pytest.mark.parametrize(
    "options", [{}, {"compression": None}, {"compression": "xz"}, {"file_format": "ascii"}]
)
def test_r_data_is_told_by_its_content(saved, tmp_path, options):
    assert_array_equal(lcg.read(saved(r_file(tmp_path, A, **options), "misnamed.csv")).rates, A)


def test_nested_r_lists_sets_of_parts_and_data_frames_are_read(saved, tmp_path):
    frame = pd.DataFrame(A, columns=STAGES)
    value = {"north": {"y1": A, "y2": {"matU": A - F, "matF": F}}, "n": np.ones(3), "frame": frame}
    models = lcg.read_all(saved(r_file(tmp_path, value), "m.rds"))
    assert [(m.title, m.is_split) for m in models] == [
        ("north y1", False),
        ("north y2", True),
        ("frame", False),
    ]
    assert_array_equal([m.rates for m in models], [A] * 3)
    assert models[2].stages == tuple(STAGES)


@pytest.mark.parametrize(
    "content",
    [
        to_bytes(np.save, A),
        to_bytes(np.savez, U=A - F, F=F),
        to_bytes(scipy.sparse.save_npz, scipy.sparse.csr_matrix(A)),
        to_bytes(scipy.io.savemat, {"A": A, "n0": np.ones(3)}, do_compression=True),
        to_bytes(scipy.io.savemat, {"model": {"U": scipy.sparse.csc_matrix(A - F), "F": F}}),
    ],
    ids=["npy", "npz of parts", "sparse npz", "mat", "mat struct"],
)
def test_arrays_are_read(saved, content):
    assert_array_equal(lcg.read(saved(content, "data")).rates, A)


def test_a_stack_of_arrays_follows_its_languages_convention(saved):
    for content in (
        to_bytes(np.save, [A, F]),
        to_bytes(scipy.io.savemat, {"A": np.dstack([A, F])}),
    ):
        assert_array_equal([model.rates for model in lcg.read_all(saved(content))], [A, F])


def test_a_stack_is_cut_where_it_leaves_squares_and_a_cube_is_doubted(saved):
    models = lcg.read_all(saved(to_bytes(np.save, np.dstack([A, 2 * A]))))
    assert_array_equal([model.rates for model in models], [A, 2 * A])
    with pytest.warns(lcg.LifeCycleWarning, match="three equal sides"):
        lcg.read(saved(to_bytes(np.save, np.array([A, A, A]))), mean=True)


def test_a_hidden_sheet_is_not_used_in_silence(saved):
    book = openpyxl.load_workbook(io.BytesIO(workbook(new=LABELLED, old=LABELLED)))
    book["old"].sheet_state = "hidden"
    with pytest.warns(lcg.LifeCycleWarning, match="'old' is hidden"):
        lcg.read(saved(to_bytes(book.save)), mean=True)


def test_a_data_frame_with_its_labels_in_a_column_gets_the_remedy():
    with pytest.raises(lcg.LifeCycleError, match="index_col=0"):
        lcg.Model(pd.DataFrame(LABELLED[1:], columns=["stage", *STAGES]))


def test_pickles_are_not_opened(saved):
    with pytest.raises(lcg.LifeCycleError, match="pickled"):
        lcg.read(saved(to_bytes(np.save, np.array([{}], dtype=object))))


def test_a_file_cut_short_anywhere_gives_a_message(saved, tmp_path):
    files = [
        workbook(a=LABELLED),
        to_bytes(np.save, A),
        to_bytes(np.savez, A),
        to_bytes(scipy.io.savemat, {"A": A}),
    ]
    files += [r_file(tmp_path, {"a": A}, compression=compression) for compression in ("gzip", None)]
    for content in files:
        for end in np.linspace(12, len(content) - 1, 25).astype(int):
            with pytest.raises(lcg.LifeCycleError):
                lcg.read(saved(content[:end]))


def test_limits_are_enforced(saved, tmp_path, monkeypatch):
    nested = A
    for _ in range(110):
        nested = [nested]
    with pytest.raises(lcg.LifeCycleError, match="nested more than 100"):
        lcg.read(saved(r_file(tmp_path, nested)))
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1000000"] = 1
    with pytest.raises(lcg.LifeCycleError, match="spans over"):
        lcg.read(saved(to_bytes(book.save)))
    with pytest.raises(lcg.LifeCycleError, match="limit is 5,000"):
        lcg.Model(scipy.sparse.identity(5001))
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    for content in (gzip.compress(bytes(2000)), to_bytes(np.savez_compressed, np.zeros((20, 20)))):
        with pytest.raises(lcg.LifeCycleError, match="unpacks to more"):
            lcg.read(saved(content))
    monkeypatch.setattr(gathering, "MAX_FILE_BYTES", 5)
    with pytest.raises(lcg.LifeCycleError, match="over the limit"):
        lcg.read(saved("0,1\n1,0\n"))


ODD_NAMES = ['a "b"', "c\\d\n", "é = [1]"]


@pytest.mark.parametrize(
    "model",
    [
        *map(lcg.example, lcg.examples()),
        lcg.Model(A / 7, ODD_NAMES, fecundity=F / 7, title="t\tt", metadata={"a b": 1, "c": "x"}),
        lcg.StochasticModel([A, F], environment=[[0.1, 1 / 3], [0.9, 2 / 3]]),
        lcg.StochasticModel({"1": A, "0": F}, sequence=["0", "1", "1"]),
        lcg.PeriodicModel(
            [[[1], [2]], [["g.1", 3]]], [["a"], ["b", "c"]], parameters={"g.1": 1e-30}
        ),
    ],
    ids=repr,
)
def test_a_saved_model_reads_back_the_same(tmp_path, model):
    model.save(tmp_path / "model.toml")
    again = lcg.read(tmp_path / "model.toml")
    for field in ("kind", "source", "names", "parameters", "metadata"):
        assert getattr(again, field) == getattr(model, field)
    for field in ("title", "probabilities", "environment", "sequence"):
        assert_array_equal(getattr(again, field, None), getattr(model, field, None))
    for one, other in zip(model.matrices, again.matrices, strict=True):
        assert_array_equal([one.rates, *one.parts.values()], [other.rates, *other.parts.values()])
        assert one.formula(0, 0) == other.formula(0, 0)


def test_version_1_model_files_open_with_every_key():
    models = {
        path.stem: lcg.read(path) for path in (Path(__file__).parent / "version_1").glob("*.toml")
    }
    # The weed's whole year is [[0.5 (1 - g) + 0.1 f g, 0], [0, 0]].
    assert lcg.analyse(models["periodic"]).growth_rate == pytest.approx(0.23 + 1.08)
    assert models["periodic"].names.stages == (("seed", "plant"), ("dormant", "growing"))
    assert (models["constant"].clonal.item(), models["constant"].metadata["plot"]) == (0.25, 7)
    assert models["chances"].probabilities.tolist() == [0.1, 0.9]
    assert models["markov"].probabilities == pytest.approx([0.75, 0.25])
    assert models["sequence"].sequence.tolist() == [0, 1, 1]


def test_version_2_model_files_open_with_every_key():
    folder = Path(__file__).parent / "version_2"
    model = lcg.read(folder / "seasons.toml")
    assert lcg.analyse(model).growth_rate == pytest.approx((4 * 1) ** 0.5)
    assert (model.step, model.parameters.errors["s"]) == ("5 years", (0.03, "beta"))
    assert model.matrices[0].sample.sizes.tolist() == [40]
    assert lcg.read(folder / "disease.toml").next_generation


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('titel = "x"\n[[matrices]]\nrates = [[1]]', "'titel' at the top is unknown"),
        ('[[matrices]]\nrates = [[1]]\nkind = "periodic"', "above the first table"),
        ("version = 3\n[[matrices]]\nrates = [[1]]", "Upgrade"),
        ("[[matrices]]\nrates = [[.5]]", "not valid TOML.*line 2"),
        ("[[matrices]]\nrates = [[1]]\n[[matrices]]\nrates = [[1]]", "periodic"),
        ("[[matrices]]\nrates = [[1]]\nprobability = 1", "stochastic"),
        ('[[matrices]]\nrates = [["g"]]', "'g', which is not a parameter"),
        ("[[matrices]]\nrates = [[true]]", "true"),
        ('stages = "a"\n[[matrices]]\nrates = [[1]]', "a list"),
    ],
)
def test_a_mistake_in_a_model_file_is_named(saved, text, message):
    with pytest.raises(lcg.LifeCycleError, match=message):
        lcg.read(saved(text, "model.toml"))


def test_a_dense_matrix_of_rs_matrix_package_keeps_its_direction(rscript):
    rscript("saveRDS(Matrix::Matrix(rbind(c(0.1, 3), c(0.25, 0.5)), sparse = FALSE), 'm.rds')")
    assert_array_equal(lcg.read("m.rds").rates, [[0.1, 3], [0.25, 0.5]])
