"""Writes the table of Forms.java in typed formats. Needs pandas, pyarrow, duckdb, openpyxl and scipy."""
import datetime

import duckdb
import numpy as np
import openpyxl
import pandas as pd
import scipy.io

rows = [[61.5, 40.25, 12, -3.5], [60.5, None, 13.75, -2], [58, 42.5, 15.5, 0.25],
        [55.25, 44.5, 11.5, 1.5], [57.5, 41.75, 10.25, 2.5], [59.75, 39.5, 9.5, -1.25]]
times = pd.date_range("2024-03-13 10:05", periods=6, freq="5min", tz="America/Los_Angeles", name="time")
wide = pd.DataFrame(rows, index=times, columns=["701", "702", "703", "704"], dtype=float)
local = wide.tz_localize(None)
long = wide.reset_index().melt("time", var_name="sensor")

wide.to_parquet("wide-pandas.parquet")
local.astype("float32").rename_axis(None).to_parquet("wide-local.parquet", compression="zstd")
wide.astype("float16").to_parquet("wide-spark.parquet", compression="gzip", use_deprecated_int96_timestamps=True)
long.astype({"sensor": "category"}).to_parquet("long-pandas.parquet", compression="lz4")
duckdb.sql("select time, sensor::usmallint as sensor, value::decimal(9, 2) as value from long").to_parquet("long-duckdb.parquet")
flat = wide.reset_index()
duckdb.sql("select * from flat").to_parquet("wide-duckdb.parquet")
pd.DataFrame({"values": rows}).to_parquet("nested.parquet")
pd.DataFrame({"a": [1.5]}, index=pd.period_range("2024-03", periods=1, freq="M")).to_parquet("periods.parquet")

local.to_excel("wide-pandas.xlsx")
book = openpyxl.Workbook()
sheet = book.active
sheet["B2"] = "Speeds in March"
sheet.append([])
sheet.append([None, "Date", "Time", 701, 702, 703, 704])
for time, row in zip(local.index, rows):
    sheet.append([None, time.date(), time.time(), *row])
book.create_sheet("Empty")
book.save("wide-typed.xlsx")
book.create_sheet("Notes")["A1"] = "=1+1"
book["Notes"]["B1"] = datetime.date(2024, 3, 13)
book.save("two-sheets.xlsx")

scipy.io.savemat("nested.mat", {"study": {"tr": 2.0, "speeds": np.array(rows, dtype=float)}})
