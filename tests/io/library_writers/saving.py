"""Frames and rows in a container drawn at random."""

import csv

import openpyxl
import pandas as pd


def save_frame(rng, stem, frame, index=None, header=True, kinds="ccccccxpfj"):
    """A frame or a Series as CSV (c), a workbook (x), Parquet (p), Feather (f) or JSON (j)."""
    kind, index = rng.choice(kinds), rng.random() < 0.5 if index is None else index
    table = frame.to_frame() if isinstance(frame, pd.Series) else frame
    if kind == "x":
        corner = {"startrow": rng.choice([0, 0, 2]), "startcol": rng.choice([0, 0, 1])}
        frame.to_excel(path := stem.with_suffix(".xlsx"), index=index, header=header, **corner)
    elif kind == "p":
        table.rename(columns=str).to_parquet(
            path := stem.with_suffix(".parquet"), index=index or None
        )
    elif kind == "f":
        table.rename(columns=str).to_feather(path := stem.with_suffix(".feather"))
    elif kind == "j":
        orient = rng.choice(["columns", "split"] + ["records"] * (not index and table is frame))
        frame.to_json(
            path := stem.with_suffix(".json"),
            orient=orient.replace("columns", "index") if table is not frame else orient,
        )
    else:
        path = stem.with_suffix(rng.choice([".csv", ".csv", ".txt", ".csv.gz", ".zip"]))
        options = rng.choice(
            [
                {},
                {},
                {"sep": "\t"},
                {"sep": ";", "decimal": ","},
                {"sep": "|"},
                {"na_rep": "NA"},
                {"quoting": csv.QUOTE_NONNUMERIC},
                {"quoting": csv.QUOTE_ALL},
                {"encoding": "utf-16"},
                {"encoding": "utf-8-sig", "lineterminator": "\r\n"},
                {"na_rep": "NaN"},
            ]
        )
        frame.to_csv(path, index=index, header=header, **options)
    return path


def save_rows(rng, stem, rows):
    book = openpyxl.Workbook()
    for row in [*rng.choice([[], [["Export of the lab"]], [["Results"], []]]), *rows]:
        book.active.append(row)
    book.create_sheet("Empty")
    book.save(path := stem.with_suffix(".xlsx"))
    return path
