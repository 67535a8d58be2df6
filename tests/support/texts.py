"""One matrix, as text in several layouts."""

import numpy as np

A = [[0, 1.5, 20], [0.25, 0, 0], [0, 0.5, 0.75]]


BARE = "0,1.5,20\n0.25,0,0\n0,0.5,0.75\n"


LABELLED = ",egg,young,adult\negg,0,1.5,20\nyoung,0.25,0,0\nadult,0,0.5,0.75\n"


SPACED = BARE.replace(",", " ")


HALF = np.array(A) / 2


HALF_TEXT = "0,0.75,10\n0.125,0,0\n0,0.25,0.375\n"


KEYED = [
    f"{year},{stage},{row}"
    for year, text in ((1985, BARE), (1986, HALF_TEXT))
    for stage, row in zip("abc", text.split(), strict=True)
]


ABREAST = "\n".join(map(",".join, zip("abc", BARE.split(), HALF_TEXT.split(), strict=True)))


TWO_MATRICES = {
    "stacked": f"1985\n{BARE}1986\n{HALF_TEXT}",
    "stacked with gaps": f"1985,,\n{BARE},,\n1986,,\n{HALF_TEXT}",
    "stacked with labels": f"1985\n{LABELLED}\n1986\negg,young,adult\n{HALF_TEXT}",
    "side by side": "1985,,,,1986,,\n"
    + "\n".join(f"{a},,{b}" for a, b in zip(BARE.split(), HALF_TEXT.split(), strict=True)),
    "R list": f"$`1985`\n{SPACED}\n$`1986`\n{HALF_TEXT.replace(',', ' ')}",
    "long": "year,from,to,value,se\n"
    + "".join(
        f"{y},{j + 1},{i + 1},{m[i, j]},0.{i}{j}{y}\n"
        for y, m in ((1985, np.array(A)), (1986, HALF))
        for i, j in np.argwhere(m)
    ),
    "a column for each year": (
        "from,to,1985,1986\n1,2,.25,.125\n2,1,1.5,.75\n2,3,.5,.25\n3,1,20,10\n3,3,.75,.375"
    ),
    "under one header": "year,stage,a,b,c\n" + "\n".join(KEYED),
    "under one header, sorted by stage": "year,stage,a,b,c\n"
    + "\n".join(sorted(KEYED, key=lambda line: line[5])),
    "under one header, with merged cells": "year,stage,a,b,c\n"
    + "\n".join(line if ",a," in line else line[4:] for line in KEYED),
    "under one header, with no row labels": "year,a,b,c\n"
    + "\n".join(line[:4] + line[6:] for line in KEYED),
    "long, with each year written once": (
        "year,from,to,value\n1985,1,2,.25\n,2,1,1.5\n,2,3,.5\n,3,1,20\n,3,3,.75\n"
        "1986,1,2,.125\n,2,1,.75\n,2,3,.25\n,3,1,10\n,3,3,.375"
    ),
    "R code for a list": (
        "years <- list(`1985` = matrix(c(0,.25,0,1.5,0,.5,20,0,.75), 3),\n"
        "  `1986` = matrix(c(0,.125,0,.75,0,.25,10,0,.375), 3))"
    ),
    "under one header, with a total": "year,stage,a,b,c\n" + "\n".join([*KEYED, "Total,,1,3,31"]),
    "under one header, labelled at the right": "a,b,c,stage,year\n"
    + "\n".join(f"{line[7:]},{line[5]},{line[:4]}" for line in KEYED),
    "write.csv of a list": ",X1985.a,X1985.b,X1985.c,X1986.a,X1986.b,X1986.c\n" + ABREAST,
    "side by side with no gap": ",1985,,,1986,,\n,a,b,c,a,b,c\n" + ABREAST,
    "entries by row, and a total": (
        "year,a11,a12,a13,a21,a22,a23,a31,a32,a33\n1985,0,1.5,20,.25,0,0,0,.5,.75\n"
        "1986,0,.75,10,.125,0,0,0,.25,.375\nTotal,0,2.25,30,.375,0,0,0,.75,1.125"
    ),
    "brackets": (
        "year\tMx\n1985\t[0 1.5 20; 0.25 0 0; 0 0.5 0.75]\n"
        "1986\t[0 0.75 10; 0.125 0 0; 0 0.25 0.375]"
    ),
}
