import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.files import STAGES, A, delimited
from support.texts import BARE, HALF, HALF_TEXT, KEYED, TWO_MATRICES

import lifecycle_graph as lcg


@pytest.mark.parametrize("form", TWO_MATRICES)
def test_several_matrices_are_found_and_named(saved, form):
    path = saved(TWO_MATRICES[form])
    models = lcg.read_all(path)
    assert [model.title for model in models] == ["1985", "1986"]
    assert_array_equal([model.rates for model in models], [A, HALF])
    assert_array_equal(lcg.read(path, select="1986").rates, HALF)
    assert_array_equal(lcg.read(path, mean=True).rates, 1.5 * HALF)
    assert lcg.read(path, periodic=True, select=[2, 1]).names.phases == ("1986", "1985")


@pytest.mark.parametrize(
    "damage", [("0.125", "0.l25"), ("0.125,0,0\n", ""), ("0.125,0,0", "0.125,0")]
)
def test_a_damaged_matrix_among_good_ones_is_never_dropped(saved, damage):
    path = saved(f"wet\n{BARE}\ndry\n{HALF_TEXT.replace(*damage)}")
    assert [type(model) for model in lcg.read_all(path)] == [lcg.Model, lcg.UnusableModel]
    with pytest.raises(lcg.LifeCycleError):
        lcg.read(path, stochastic=True)


def test_a_short_matrix_under_a_shared_header_is_named(saved):
    path = saved("year,stage,a,b,c\n" + "\n".join([*KEYED, "1987,a,0,1,2"]))
    with pytest.raises(lcg.LifeCycleError, match="C8:E8"):
        lcg.read(path, stochastic=True)


def test_a_year_with_no_numbers_is_missing_not_zero(saved):
    with pytest.raises(lcg.LifeCycleError, match=r"row 2.*missing"):
        lcg.read(saved("site,year,a11,a12,a21,a22\nx,2001,,,,\nx,2002,0,1,1,0"), mean=True)


def test_stacked_phases_need_not_be_square(saved):
    model = lcg.read(
        saved("spring\n0.3,0\n0.1,0.6\n0,0.2\nsummer\n1,10,100\nwinter\n0.5\n0.5\n"), periodic=True
    )
    assert [matrix.rates.shape for matrix in model.matrices] == [(3, 2), (1, 3), (2, 1)]


PAIR = {2001: A, 2002: A / 2}
BY_STAGE = [[year, STAGES[i], *rates[i]] for i in range(3) for year, rates in PAIR.items()]
BY_YEAR = sorted(BY_STAGE, key=lambda row: row[0])
STACKS = {
    "sorted by stage": [["year", "stage", *STAGES], *BY_STAGE],
    "each year once": [
        ["year", "stage", *STAGES],
        *([r[0] if r[1] == "egg" else "", *r[1:]] for r in BY_YEAR),
    ],
    "no labels": [["year", *STAGES], *([row[0], *row[2:]] for row in BY_YEAR)],
    "labels last": [["year", *STAGES, "stage"], *([r[0], *r[2:], r[1]] for r in BY_YEAR)],
    "wide": [
        ["", *(f"X{year}.{stage}" for year in PAIR for stage in STAGES)],
        *([stage, *row, *row / 2] for stage, row in zip(STAGES, A, strict=True)),
    ],
}


@pytest.mark.parametrize("layout", STACKS)
def test_each_year_of_a_stack_keeps_its_name_its_stages_and_its_rates(saved, layout):
    models = lcg.read_all(saved(delimited(STACKS[layout])))
    assert [(m.title, list(m.stages)) for m in models] == [("2001", STAGES), ("2002", STAGES)]
    assert_allclose([model.rates for model in models], [A, A / 2])
