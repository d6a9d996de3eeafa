"""`restday import --preview`: how a sheet is read. It needs no database."""

import argparse
import json
import sys
from datetime import date
from pathlib import Path
from typing import Any

from config.cli.errors import CommandError
from rosters.sheets.reading import KINDS

FLAGS = {
    "day_first": "--day-first or --month-first",
    "year": "--year",
    "start": "--start",
    "marks": '--off, --leave or --work MARKS, with commas between, and "blank" for an empty cell',
    "kind": "--kind",
    "encoding": "--encoding",
    "pointing": "--names, --dates and --cells, to say where the first of each is",
}
EMPTY = ("blank", "empty")


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("import", help="show how a spreadsheet is read")
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--preview", action="store_true", required=True)
    parser.add_argument(
        "--year", type=int, choices=range(1950, 2200), metavar="Y", help="of the first date"
    )
    parser.add_argument(
        "--start", type=date.fromisoformat, help="of a roster whose days have no dates"
    )
    for meaning in ("off", "leave", "work"):
        parser.add_argument(f"--{meaning}", action="append", default=[], metavar="MARKS")
    order = parser.add_mutually_exclusive_group()
    order.add_argument("--day-first", action="store_true", default=None)
    order.add_argument("--month-first", dest="day_first", action="store_false", default=None)
    parser.add_argument("--kind", choices=KINDS)
    parser.add_argument("--sheet", default="")
    parser.add_argument("--encoding", default="")
    for part, example in (("names", "A4"), ("dates", "B3"), ("cells", "B4")):
        parser.add_argument(f"--{part}", default="", metavar=example, help="the first, or a range")
    parser.add_argument("--strict", action="store_true", help="exit with 2 at any warning")
    parser.set_defaults(run=preview)


def preview(arguments: argparse.Namespace) -> int:
    from django.conf import settings

    from rosters.sheets.formats.files import MOST_BYTES
    from rosters.sheets.reader import read
    from rosters.sheets.reading import Options, Pointing

    if not settings.configured:
        settings.configure(USE_I18N=False)
    try:
        with arguments.file.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise CommandError(f"{arguments.file}: {error.strerror}") from None
    marks = {
        "" if mark in EMPTY else mark: meaning
        for meaning in ("work", "leave", "off")
        for given in getattr(arguments, meaning)
        for mark in (" ".join(part.casefold().split()) for part in given.split(","))
    }
    plain = ("kind", "sheet", "encoding", "year", "start", "day_first", "strict")
    chosen = {name: getattr(arguments, name) for name in plain}
    if any(pointed := (arguments.names, arguments.dates, arguments.cells)):
        chosen["pointing"] = Pointing(*pointed)
    reading = read(data, Options(**chosen, marks=marks, other_marks_are_work=bool(arguments.off)))
    if fault := reading.error:
        remedy = f" Use {FLAGS[fault.asks]}." if fault.asks in FLAGS else ""
        raise CommandError(f"{arguments.file}: {fault}{remedy}")
    usual = {"classes": [], "days_off": 2} if reading.kind == "workers" else {}
    rows = [{k: v for k, v in (row | usual | row).items() if k != "place"} for row in reading.rows]
    answer: dict[str, object] = {
        "kind": reading.kind,
        "rows": _plain(rows),
        "warnings": reading.suspicions,
    }
    answer["notes"] = reading.suspicions + reading.notes
    answer["shifts"] = {label: s.times and str(s.times) for label, s in reading.shifts.items()}
    unicode = (sys.stdout.encoding or "").lower() == "utf-8"
    print(json.dumps(answer, ensure_ascii=not unicode))
    return 0


def _plain(value: Any) -> Any:
    """With dates as text, also where they are keys."""
    if isinstance(value, dict):
        return {_plain(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list):
        return [*map(_plain, value)]
    return str(value) if isinstance(value, date) else value
