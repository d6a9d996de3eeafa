"""Guessing what a table holds, and how it is laid out."""

import re
from dataclasses import dataclass, field

from rosters.sheets.grids import Block, blocks_of
from rosters.sheets.headings import field_of, fields_of
from rosters.sheets.lists.contents import is_a_date, records_by_content
from rosters.sheets.lists.demand import is_everyone
from rosters.sheets.lists.leave_or_staff import are_shifts, is_leave, is_log_of_leave, names_shifts
from rosters.sheets.lists.staff import CONTRACT
from rosters.sheets.reading import Kind, Options, Table, transposed
from rosters.sheets.records import NAMES, Records, number_in, records_of
from rosters.sheets.times import spells_in
from rosters.sheets.weeks import weeks_apart
from rosters.sheets.words import is_shift_word, means

STAFF_ONLY = (*CONTRACT, "email", "staff_number", "first", "hours", "allowance")
SAMPLE = 40  # Rows.


@dataclass(frozen=True)
class Shape:
    """A table's kind, with its content either as records or as blocks of a grid."""

    kind: Kind | None  # None for a grid of numbers that could be a roster or demand.
    records: Records | None = None
    blocks: list[Block] = field(default_factory=list)
    is_in_sections: bool = False  # Then other sheets may have further ones.


def shapes_by_sheet(tables: dict[str, Table], options: Options) -> dict[str, Shape]:
    """A bare column of names, or a guess from the cells, counts only for lack of anything else."""
    shapes = {}
    for name, table in tables.items():
        if shape := _shape_of(table, options) or (_bare_names(table) if len(tables) == 1 else None):
            shapes[name] = shape
    # Only a strict reading has a user who must confirm such a guess.
    for name in tables if options.strict and all(map(_is_weak, shapes.values())) else ():
        records = records_by_content(tables[name], options)
        kind = records and kind_of_list(records, options)
        if kind and (kind != "workers" or not shapes):
            return {name: Shape(kind, records)}
    return shapes


def _is_weak(shape: Shape) -> bool:
    """Names with nothing that only staff lists have, or a grid whose days do not look like it."""
    if shape.records:
        return shape.kind == "workers" and not shape.records.has(*STAFF_ONLY)
    block = shape.blocks[0]
    days = [block.days_row[n] for n in block.day_columns]
    is_down = days[0].column == days[-1].column
    come_again = is_down and block.is_dated and 2 * len({cell.raw for cell in days}) < len(days)
    marks = [
        row[n] for each in shape.blocks[:SAMPLE] for row in each.body[:SAMPLE] for n in each.axis
    ]
    return come_again or 3 * sum(map(is_a_date, marks)) > len(marks)


def _shape_of(table: Table, options: Options) -> Shape | None:
    records = records_of(table, options)
    kind = kind_of_list(records, options) if records else None
    if kind in ("leave", "roster", "demand") and not (records and _is_a_grid(table, records, kind)):
        return Shape(kind, records)
    blocks = [] if options.kind == "workers" else blocks_of(table)
    if records and kind == "workers" and records.has(*STAFF_ONLY):
        # A staff list has dates too, and may have a column for each weekday.
        beside = bool(blocks) and blocks[0].head[0][0].row <= records.headings[0].row + 2
        dated = beside and len(blocks[0].axis) > 2 and blocks[0].is_dated
        of_staff = ("days_off", "days_off_per_month", "work_days", "first", "email")
        if not (dated or (beside and not records.has(*of_staff)) or _has_days_down(table, records)):
            return Shape(kind, records)
    if options.kind != "workers" and (blocks := _best_blocks(blocks, table)):
        return Shape(_kind_of_grid(blocks[0], options), blocks=weeks_apart(blocks))
    return Shape(kind, records) if kind else _people_across(table, options)


def _bare_names(table: Table) -> Shape | None:
    """One column with no heading, as pasted from a spreadsheet."""
    filled = [cell for row in table for cell in row if cell.raw]
    columns = {cell.column for cell in filled}
    if len(columns) != 1 or any(
        cell.raw.count(" ") > 5 or re.search(r"[\d:{]", cell.raw) for cell in filled
    ):
        return None
    headings = [cell.blank for cell in table[0]]
    fields = ["name" if cell.column in columns else "" for cell in headings]
    return Shape("workers", Records(headings, fields, table))


def kind_of_list(records: Records, options: Options) -> Kind | None:
    has, named = records.has, records.has(*NAMES)
    says_work = has("mark", "start_time") and not is_log_of_leave(records)
    is_dated = has("date", "weekday") and not (has("first") and has("last"))
    fits: dict[Kind, bool] = {
        "roster": named
        and (
            (is_dated and (says_work or options.kind == "roster"))
            or are_shifts(records)
            or names_shifts(records)
        ),
        "demand": has("date", "weekday") and has("min") and not _has_class_columns(records),
        "leave": named and has("first", "date"),
        "workers": named,
    }
    kind = next((kind for kind in fits if fits[kind] and options.kind in (None, kind)), None)
    return "workers" if kind == "leave" and not (options.kind or is_leave(records)) else kind


def _is_a_grid(table: Table, records: Records, kind: Kind | None) -> bool:
    """Beside a date, several names are the places on a shift."""
    if not (records.has("date") and records.has(*NAMES)):
        return False
    dates = [row[records.fields.index("date")].raw for row in records.body[:SAMPLE]]
    dates = [*filter(None, dates)]
    if (
        kind == "roster"
        and not records.has("mark", "start_time")
        and len({*dates}) > max(4, 0.8 * len(dates))
    ):
        return True  # Each day has one row, which may name several people.
    return records.fields.count("name") > 1 or _has_days_down(table, records)


def _has_days_down(table: Table, records: Records) -> bool:
    """Then headings such as "Name" and "Hours" belong to a table of totals beside the rota."""
    names = min(n for n, each in enumerate(records.fields) if each in NAMES)
    rows = [row for row in records.body[:SAMPLE] if any(cell.raw for cell in row)]
    if names < 3 or all(row[names].raw for row in rows):
        return False
    blocks = blocks_of(transposed([row[:names] for row in table[:SAMPLE]]))
    return any(len(block.axis) > 6 and block.is_dated for block in blocks)


def _best_blocks(across: list[Block], table: Table) -> list[Block]:
    """The days run across the sheet, unless more of them run down it."""
    across = [block for block in across if block.body]
    if any(len(block.axis) > 4 for block in across):
        return across
    down = [block for block in blocks_of(transposed(table)) if block.body]
    return max(across, down, key=lambda blocks: sum(len(block.axis) for block in blocks))


def _people_across(table: Table, options: Options) -> Shape | None:
    """A staff list with its headings down the side. The names may have none."""
    rows = [row for row in table[:SAMPLE] if sum(bool(cell.raw) for cell in row) > 1]
    if options.kind not in (None, "workers") or len(rows) < 2:
        return None
    turned = [row for row in transposed(rows) if any(cell.raw for cell in row)]
    fields = fields_of(turned[0], options)
    if not NAMES & {*fields} and not fields[0]:
        fields[0] = "name"
    if not (NAMES & {*fields} and {*STAFF_ONLY} & {*fields}):
        return None
    return Shape("workers", Records(turned[0], fields, turned[1:], is_pointed=True))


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
    are_counts = 4 * sum(counts) > 3 * len(counts)
    corner = {name for row in block.head for name in fields_of(row[: min(block.axis)], options)}
    label = records[0].name if records else ""
    is_a_need = label and (is_everyone(label) or is_shift_word(label) or spells_in(label)[0])
    in_ranges = all(re.match(r"\d\d?\b|all|closed", text.lower()) for text in texts)
    if (are_counts or in_ranges) and (is_a_need or ("classes" in corner and not corner & NAMES)):
        return "roster" if not are_counts and field_of(label) in NAMES else "demand"
    if corner & NAMES or options.marks or not are_counts or block.subheadings:
        return "roster"
    return "demand" if not label or not block.is_dated else None
