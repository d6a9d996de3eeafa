"""The reference sheets, as they are and saved again in other ways."""

import csv
import io
import json
import re
from datetime import date

import pytest
from openpyxl import Workbook, load_workbook

from config.cli import main
from tests.support.outside import shared

NAMES = [
    *("staff.csv", "staff-excel-german.csv", "demand.csv", "demand-by-date.csv", "leave.csv"),
    *("roster-codes.csv", "roster-stacked-weeks.csv", "roster-people-across.csv"),
]


FIELD = [
    *("names-in-cells.csv", "cost-row-as-person.csv", "absence-words-as-work.csv"),
    *("leave-fecha-desde-hasta.csv", "leave-list-person-without-leave.csv", "one-name-a-day.csv"),
    *("leave-log-one-date-a-row.csv", "staff-prefixed-headings.csv", "staff-people-across.csv"),
    *("weekday-and-number-headings.csv", "year-planner-wrong-year.xlsx", "two-rows-a-person.xlsx"),
    *("start-end-columns.xlsx", "ordinal-days-short-last-block.xlsx", "month-name-and-number.xlsx"),
]


def expected(name):
    folder, _slash, file = name.rpartition("/")
    return json.loads(shared(f"sheets/{folder}/expected.json").read_text())[file]


def cells_of(name):
    path = shared(f"sheets/{name}")
    if name.endswith(".xlsx"):
        rows = load_workbook(path).active.values
        return [
            [str("" if c is None else c).removesuffix(" 00:00:00") for c in row] for row in rows
        ]
    text = path.read_text("cp1252" if "german" in name else "utf-8-sig")
    return [*csv.reader(io.StringIO(text), delimiter=";" if ";" in text else ",")]


def preview(path, wanted, capsys):
    status = main(["import", str(path), "--preview", *wanted["args"]])
    output = capsys.readouterr()
    if "error_mentions" in wanted:
        assert (status, wanted["error_mentions"] in output.err) == (2, True)
        return
    assert status == 0, output.err
    found = json.loads(output.out)
    assert found["kind"] == wanted["kind"]
    rows = [{key: row[key] for key in wanted["rows"][0]} for row in found["rows"]]
    assert sorted(rows, key=str) == sorted(wanted["rows"], key=str), path


@pytest.mark.parametrize("folder", ["sheets", "sheets/field"])
def test_every_example_reads_as_expected(folder, capsys):
    for name, wanted in json.loads(shared(f"{folder}/expected.json").read_text()).items():
        preview(shared(f"{folder}/{name}"), wanted, capsys)


def as_text(rows, separator=",", encoding="utf-8", **dialect):
    csv.writer(text := io.StringIO(), delimiter=separator, **dialect).writerows(rows)
    return text.getvalue().encode(encoding)


def as_workbook(rows):
    book = Workbook()
    book.active.append(["Kept by the office"])
    sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append([None, *(date.fromisoformat(c) if re.match(r"2027-", c) else c for c in row)])
    book.save(data := io.BytesIO())
    return data.getvalue()


def respelt(rows, pattern):
    def cell(text):
        return f"{date.fromisoformat(text):{pattern}}" if re.match(r"2027-", text) else text

    return as_text([[*map(cell, row)] for row in rows])


SAVINGS = {
    "semicolons": lambda rows: as_text(rows, ";", "utf-8-sig"),
    "unicode text": lambda rows: as_text(rows, "\t", "utf-16"),
    "utf-16 unmarked": lambda rows: as_text(rows, "|", "utf-16-be"),
    "old mac lines": lambda rows: as_text(rows, lineterminator="\r", quoting=csv.QUOTE_ALL),
    "declared": lambda rows: b"sep=;\n" + as_text(rows, ";"),
    "padded": lambda rows: as_text([[f" {cell}\u00a0" for cell in row] + [""] for row in rows]),
    "titled": lambda rows: as_text([["Ward 7, as it stands"], [], *rows, [], ["Total", "3"]]),
    "spaced": lambda rows: as_text([line for row in rows for line in (row, [""] * len(row))]),
    "workbook": as_workbook,
    "named months": lambda rows: respelt(rows, "%a %d %b %Y"),
    "american": lambda rows: respelt(rows, "%A, %m/%d/%y"),
    "with times": lambda rows: respelt(rows, "%Y/%m/%d 00:00:00"),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", NAMES + [f"field/{name}" for name in FIELD])
def test_a_file_saved_another_way_reads_the_same(name, saving, tmp_path, capsys):
    (path := tmp_path / "sheet").write_bytes(SAVINGS[saving](cells_of(name)))
    preview(path, expected(name), capsys)
