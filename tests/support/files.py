"""One matrix, and binary files that hold it."""

import io
import zipfile

import numpy as np
import openpyxl
import rdata

A = np.array([[0, 1.5, 20], [0.25, 0, 0], [0, 0.5, 0.75]])


F = A * [[1], [0], [0]]


STAGES = ["egg", "young", "adult"]


LABELLED = [["", *STAGES], *([stage, *row] for stage, row in zip(STAGES, A.tolist(), strict=True))]


def delimited(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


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


def zipped(**files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in files.items():
            archive.writestr(name.replace("_", "."), text)
    return data.getvalue()
