"""Writes the Stata and Excel fixtures with pandas, openpyxl and R's haven. Run in this folder."""
import datetime
import subprocess

import numpy as np
import openpyxl
import pandas as pd

frame = pd.DataFrame({
    "small": np.array([1, -100, 100], "int8"),
    "medium": np.array([300, -300, 32740], "int16"),
    "large": np.array([70000, -70000, 5], "int32"),
    "single": np.array([0.5, np.nan, -2.25], "float32"),
    "wage": [4575.25, -1e300, np.nan],
    "town": ["Malmö", "", "Lund"],
    "state": pd.Categorical(["LA", "TX", "LA"]),
    "story": ["long " * 20, "b", "long " * 20],
})
for version in (114, 117, 118, 119):
    for order in ("little", "big"):
        # pandas misplaces the halves of a big-endian strL reference.
        strl = {"convert_strl": ["story"]} if version > 114 and order == "little" else {}
        frame.to_stata(f"types-{version}-{order}.dta", version=version, byteorder=order, write_index=False,
                       variable_labels={"wage": "Lön per kvartal"}, time_stamp=datetime.datetime(2020, 1, 1), **strl)

subprocess.run(["Rscript", "-e", """for (v in list(c(8, 113), c(12, 115), c(14, 118))) haven::write_dta(
    data.frame(code = c(1.5, NA, haven::tagged_na("a"), haven::tagged_na("z"))), sprintf("missing-%d.dta", v[2]), version = v[1])"""], check=True)

book = openpyxl.Workbook()
book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
book.active.title = "About"
book.active["A1"] = "Made-up claims"
book.active["A2"] = "See the next sheet"
claims = book.create_sheet("Claims")
claims["B1"] = "Table 1"
rows = [["wage", "weeks", "paid", "opened", "note"],
        [1.234, 5, True, datetime.date(2020, 2, 29), 'a, "b"\nc'],
        ["4,575.50", "#DIV/0!", False, datetime.date(2021, 1, 1), None],
        [-3, None, True, datetime.date(2021, 1, 2), "z"]]
for i, row in enumerate(rows):
    for k, value in enumerate(row):
        claims.cell(3 + i, 2 + k, value)
claims["B8"] = "Source: none"
panel = book.create_sheet("Panel")
panel.append(["x", "y"])
for row in pd.read_csv("../../testdata/panel.csv")[["x", "y"]].itertuples(index=False):
    panel.append(list(row))
book.save("book.xlsx")
pd.read_csv("../../testdata/panel.csv")[["x", "y"]].to_stata(
    "panel.dta", version=118, write_index=False, variable_labels={"y": "The outcome"}, time_stamp=datetime.datetime(2020, 1, 1))
