"""Files as ecologists saved them, and all of COMPADRE."""

import csv
from collections import Counter

import pytest
from support import rebuild_error

import lifecycle_graph as lcg


def test_every_real_file_gives_the_indexed_growth_rate(shared):
    folder = shared / "real-files"
    rows = list(csv.DictReader((folder / "INDEX.tsv").read_text().splitlines(), delimiter="\t"))
    parts = {"survival": folder / "rotifer_Utilde.csv", "fecundity": folder / "rotifer_Ftilde.csv"}
    assert len(rows) >= 16
    for row in (row for row in rows if row["lambda_first"]):
        name = row["file"]
        models = (
            lcg.read_all(**parts) if name.startswith("rotifer") else lcg.read_all(folder / name)
        )
        many = 4 if name.startswith("metapopbio") else int(row["n_matrices"])
        assert len(models) == many, name
        assert lcg.analyse(models[0]).growth_rate == pytest.approx(
            float(row["lambda_first"]), abs=1e-6
        ), name


def test_names_splits_and_metadata_come_with_the_matrices(shared):
    folder = shared / "real-files"
    assert lcg.read(folder / "metapopbio_spmm-example-workbook.xlsx", select=1).stages == (
        "juvenile",
        "adults",
    )
    assert lcg.read(folder / "soc533_SWE.csv").stages[:2] == ("0", "1--4")
    assert lcg.read(folder / "rage_mpm1.rda").is_split
    new, old = (
        lcg.read_all(folder / f"rcompadre_Compadre{form}.rda")[0] for form in ("", "Legacy")
    )
    assert (new.title, new.stages, new.is_split) == (old.title, old.stages, True)
    assert new.metadata["SpeciesAccepted"] == new.title


def test_a_pooled_matrix_among_the_years_gets_a_warning(shared):
    path = shared / "real-files/popbio_monkeyflower.tab"
    site = ["species=cardinalis", "site=Buck Meadows"]
    with pytest.warns(lcg.LifeCycleWarning, match="pooled or mean"):
        lcg.read(path, stochastic=True, select=site)
    years = lcg.read(path, stochastic=True, select=[*site, "year=2000", "year=2001", "year=2002"])
    assert len(years.matrices) == 3


def test_all_of_compadre_matches_the_reference(shared):
    reference = csv.DictReader((shared / "reference/compadre.csv").read_text().splitlines())
    statuses = Counter()
    for record, row in zip(
        lcg.batch(shared / "real-files/COMPADRE_v.5.0.1.RData"), reference, strict=True
    ):
        statuses[record.status] += 1
        assert (record.index, record.status) == (int(row["index"]), row["status"])
        if result := record.result:
            loops = list(result.loops)
            largest = max(loop.characteristic_elasticity for loop in loops)
            assert result.growth_rate == pytest.approx(
                float(row["growth_rate"]), rel=1e-9, abs=0
            ), row
            assert largest == pytest.approx(
                float(row["largest_characteristic_elasticity"]), abs=1e-7
            ), row
            assert result.loops.nullity == int(row["nullity"]), row
            assert str(result.loops.cycle_count or ">10000") == row["simple_cycles"], row
            assert result.conservation.holds, row
            assert result.model.is_split or result.model.warnings, row
            assert not result.loops.complete or rebuild_error(result, loops) < 1e-10, row
    assert statuses == {"ok": 8831, "no_loops": 136, "missing_values": 102, "tied_components": 52}
