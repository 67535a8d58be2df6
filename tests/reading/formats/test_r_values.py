import pytest

import lifecycle_graph as lcg


def test_rs_classes_are_honoured_or_refused_by_name(rscript):
    rscript("""
        bits <- writeBin(c(30L, 0L, 10L, 0L), raw())
        n <- structure(readBin(bits, "double", 2), class = "integer64")
        d <- data.frame(stage = "a", fate = c("a", "dead"), n = c(30, 10), a = c(2, 2))
        d$day <- as.Date("2019-06-01")
        d$night <- as.POSIXct("2019-06-01", tz = "Pacific/Auckland")
        saveRDS(structure(c(d[-3], list(n = n)), class = "data.frame", row.names = 1:2), "big")
        d$a <- as.difftime(c(2, 2), units = "weeks"); saveRDS(d, "weeks")
        saveRDS(structure(matrix(c(0, 50, 200, 50), 2), class = "units"), "percent")
    """)
    models = lcg.from_census("big", by="day,night")
    assert {name: model.rates.item() for name, model in models.items()} == {
        "2019-06-01 2019-06-01": 2.75
    }
    with pytest.raises(lcg.FileError, match="difftime"):
        lcg.from_census("weeks")
    with pytest.raises(lcg.FileError, match="units"):
        lcg.read("percent")
