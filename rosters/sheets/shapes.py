"""What a table holds, and how it is laid out."""

import re
from dataclasses import dataclass, field

from rosters.sheets.days import Written
from rosters.sheets.demand import is_everyone
from rosters.sheets.grids import Block, blocks_of, transposed
from rosters.sheets.headings import fields_of
from rosters.sheets.leave_or_staff import is_leave
from rosters.sheets.lists import CONTRACT
from rosters.sheets.reading import Kind, Options, Table
from rosters.sheets.records import NAMES, Records, number_in, records_of
from rosters.sheets.words import means

STAFF_ONLY = (*CONTRACT, "email", "staff_number", "first")


@dataclass(frozen=True)
class Shape:
    """A table's kind, with its content either as records or as blocks of a grid."""

    kind: Kind | None  # None for a grid of numbers that could be a roster or demand.
    records: Records | None = None
    blocks: list[Block] = field(default_factory=list)


def shape_of(table: Table, options: Options) -> Shape | None:
    records = records_of(table, options)
    kind = _kind_of_list(records, options) if records else None
    if kind in ("leave", "roster", "demand") or options.kind == "workers":
        return Shape(kind, records) if kind else None
    blocks = blocks_of(table)
    if records and kind and records.has(*STAFF_ONLY):
        # A staff list has dates too, and may have a column for each weekday.
        beside = bool(blocks) and blocks[0].head[0][0].row <= records.headings[0].row + 1
        dated = beside and len(blocks[0].axis) > 2 and _is_dated(blocks[0])
        of_staff = ("days_off", "days_off_per_month", "work_days", "first", "email")
        if not (dated or (beside and not records.has(*of_staff))):
            return Shape(kind, records)
    blocks = [block for block in blocks or blocks_of(transposed(table)) if block.body]
    if blocks:
        return Shape(_kind_of_grid(blocks[0], options), blocks=blocks)
    return Shape(kind, records) if kind else None


def bare_names(table: Table) -> Shape | None:
    """One column with no heading, as pasted from a spreadsheet."""
    filled = [cell for row in table for cell in row if cell.raw]
    columns = {cell.column for cell in filled}
    if len(columns) != 1 or any(
        cell.raw.count(" ") > 5 or re.search(r"[\d:{]", cell.raw) for cell in filled
    ):
        return None
    headings = [cell._replace(raw="", row=0) for cell in table[0]]
    fields = ["name" if cell.column in columns else "" for cell in headings]
    return Shape("workers", Records(headings, fields, table))


def _kind_of_list(records: Records, options: Options) -> Kind | None:
    has, named = records.has, records.has(*NAMES)
    fits: dict[Kind, bool] = {
        "roster": named and has("date") and has("mark"),
        "demand": has("date", "weekday") and has("min") and not _has_class_columns(records),
        "leave": named and has("first", "date"),
        "workers": named,
    }
    kind = next((kind for kind in fits if fits[kind] and options.kind in (None, kind)), None)
    return "workers" if kind == "leave" and not (options.kind or is_leave(records)) else kind


def _has_class_columns(records: Records) -> bool:
    return not records.has("classes") and any(
        not name and heading.raw and any(number_in(row[n].text) for row in records.body)
        for n, (name, heading) in enumerate(zip(records.fields, records.headings, strict=True))
    )


def _kind_of_grid(block: Block, options: Options) -> Kind | None:
    if options.kind in ("roster", "demand"):
        return options.kind
    records = [r for r in block.records(options) if any(r.cells[n].raw for n in block.axis)]
    texts = [text for record in records for n in block.axis if (text := record.cells[n].text)]
    counts = [
        number_in(text) is not None or means(text, "everyone") or means(text, "closed")
        for text in texts
    ]
    corner = {name for row in block.head for name in fields_of(row, options)}
    label = records[0].name if records else ""
    if ("classes" in corner and not corner & NAMES) or (label and is_everyone(label)):
        return "demand"
    if corner & NAMES or options.marks or 4 * sum(counts) <= 3 * len(counts):
        return "roster"
    return "demand" if not label or not _is_dated(block) else None


def _is_dated(block: Block) -> bool:
    return any(isinstance(day, Written) for day in block.axis.values())
