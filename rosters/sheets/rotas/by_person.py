"""The usual rota: people along one side, days along the other, and marks in the cells."""

import re
from collections import Counter, defaultdict
from statistics import mode

from django.utils.translation import gettext as _

from rosters.sheets.days import Written
from rosters.sheets.grids import Block
from rosters.sheets.headings import field_of
from rosters.sheets.lists.staff import classes_in, hours_in
from rosters.sheets.reading import Cell, Options, Reading, Row, quoted
from rosters.sheets.records import NAMES, Record
from rosters.sheets.rotas.entries import Entry, entry_of
from rosters.sheets.rotas.people import Person, idle_people, people_among
from rosters.sheets.rotas.placing import Placing, exists
from rosters.sheets.times import with_break
from rosters.sheets.words import DOUBTFUL_MARKS, MARKS, OFF, fold, is_tick, is_total, key_of

SIDE_FIELDS = NAMES | {"email", "staff_number", "classes", "hours"}
IN_BRACKETS = re.compile(r"(.+?) ?\((.+)\)")
OF_THE_CONTRACT = re.compile(r"week|contract|wochen|vertrag|saptamana|semaine|semanal")


def entries_by_person(
    blocks: list[Block], placing: Placing, options: Options, reading: Reading
) -> list[Entry]:
    if not blocks:
        return []
    entries, marked = [], {name for block in blocks for name in _marked(block, options)}
    idle = idle_people(blocks, marked, options, reading)
    for block in blocks:
        people = people_among(block, marked | idle, options, reading)
        if not people:
            continue
        block.require_every_day_read()
        _check_widths(block, people, reading)
        days = placing.days_of(block, {fold(person.name) for person in people})
        fields = _side_fields(block, people[0].rows[0], options, reading)
        lines = [_line(block, person, days, fields, reading) for person in people]
        _take_brackets_off([line[0].person for line in lines], options)
        _tell_namesakes_apart(lines, reading)
        filled = {
            entry.day
            for line in lines
            for entry in line
            if entry.text.lower() not in DOUBTFUL_MARKS
        }
        entries += [e for line in lines for e in line if e.day in filled or exists(e.day)]
    return entries


def _check_widths(block: Block, people: list[Person], reading: Reading) -> None:
    """A column for the whole week may stand under its first day's date."""
    usual = mode(map(len, block.columns.values()))
    for columns in (own for own in block.columns.values() if len(own) > usual):
        if any(len({person.rows[0].cells[n].raw for n in columns}) > 1 for person in people):
            text = _(
                "%s: this day has more columns than the others, and all were read as that day."
            )
            reading.suspect(text % block.days_row[columns.start].place)
            return


def _marked(block: Block, options: Options) -> set[str]:
    """A row that is all of one colour is a section's title."""
    found, name = set(), ""
    for record in block.records(options):
        cells = [record.cells[n] for n in block.day_columns]
        texts = {cell.raw for cell in cells} - {"", record.name}
        colours, name = {cell.colour for cell in cells}, record.name or name
        if texts or len(colours) > 1 or fold(name) in options.known_names:
            found.add(fold(name))
    return found


def _side_fields(block: Block, record: Record, options: Options, reading: Reading) -> list[str]:
    """Those beside the days. The user may say what each of their columns holds."""
    if block.is_one_persons:
        return [field if field in NAMES else "" for field in record.fields]
    of_days = {*block.day_columns}
    fields = [field if field in SIDE_FIELDS else "" for field in record.fields]
    for n in (n for n in range(len(fields)) if n not in of_days):
        heading = block.side_headings[n]
        is_label = bool(block.labels and n in block.labels)
        reading.use([heading] if is_label and heading in block.days_row else [], "heading")
        if is_label or not heading.raw:
            continue
        is_told = fold(heading.raw) in options.columns
        if n > max(of_days) and fields[n] == "hours" and not is_told:
            # After the days, hours are usually their sum.
            is_sum = not OF_THE_CONTRACT.search(fold(heading.raw)) or "total" in fold(heading.raw)
            fields[n] = "" if is_sum else "hours"
        if fields[n] not in NAMES or field_of(heading.raw) in NAMES:
            reading.columns.setdefault(heading.text, fields[n])
        reading.use((row[n] for row in block.headings if fields[n] and row[n].raw), "heading")
    return fields


def _line(
    block: Block, person: Person, days: dict[int, Written], fields: list[str], reading: Reading
) -> list[Entry]:
    first = Record(fields, person.rows[0].cells)
    who = first.person() | _about(first, reading)
    reading.use((c for row in person.rows for f in NAMES for c in row.all(f) if c.raw), "name")
    reading.use((c for field in ("email", "staff_number") for c in first.all(field)), "detail")
    return [_entry(block, person, who, day, block.columns[column]) for column, day in days.items()]


def _entry(block: Block, person: Person, who: Row, day: Written, columns: range) -> Entry:
    rows = [record.cells[columns.start : columns.stop] for record in person.rows]
    # The heading of a day's only column says something of the day, and nothing of its cells.
    if block.subheadings is None or len(columns) == 1:
        return entry_of(who, day, rows)
    over = block.subheadings[columns.start : columns.stop]
    kept = [n for n, heading in enumerate(over) if not _is_a_sum(heading.raw)] or [0]
    ticked = [n for n in kept if rows[0][n].raw]
    if ticked and all(is_tick(rows[0][n].raw) and over[n].raw for n in ticked):
        mark = "+".join(over[n].text for n in ticked)  # Each shift has a column of its own.
        return Entry(who, day, rows[0][ticked[0]], mark, used=rows[0])
    entry = entry_of(who, day, [[row[n] for n in kept] for row in rows])
    pauses = (
        c
        for c, heading in zip(rows[0], over, strict=True)
        if field_of(heading.raw) == "break_minutes"
    )
    if len(entry.spells) == 1 and (pause := next(pauses, None)):
        entry.spells = (with_break(entry.spells[0], pause.raw),)
        entry.used.append(pause)
    return entry


def _is_a_sum(heading: str) -> bool:
    return is_total(heading) or field_of(heading) in ("hours", "break_minutes")


def _about(record: Record, reading: Reading) -> Row:
    """Their role and their hours."""
    about: Row = {}
    if cells := [cell for cell in record.all("classes") if cell.raw]:
        about["classes"] = [name for cell in cells for name in classes_in(cell)]
        reading.use(cells, "detail")
    if (cell := record.get("hours")) and (hours := hours_in(cell)) is not None:
        about["hours"] = hours
        reading.use([cell], "detail")
    return about


def _take_brackets_off(people: list[Row], options: Options) -> None:
    """In "Ana Pop (Nurse, 30)" they hold a role and hours, unless they tell two people apart."""
    found = [(who, match) for who in people if (match := IN_BRACKETS.fullmatch(who["name"]))]
    spellings = Counter(name.partition("(")[0].strip() for name in {who["name"] for who in people})
    for who, match in found:
        is_usual = 2 * len(found) > len(people) > 1 or len(match[2]) > 7
        if is_usual and spellings[match[1]] == 1 and fold(who["name"]) not in options.known_names:
            who["name"] = match[1]
            for part in classes_in(cell := Cell(match[2], "", 0, 0)):
                if (hours := hours_in(cell._replace(raw=part))) is not None:
                    who.setdefault("hours", hours)
                else:
                    who.setdefault("classes", []).append(part)


def _tell_namesakes_apart(lines: list[list[Entry]], reading: Reading) -> None:
    """Somebody may stand in two sections, but two full lines that disagree are two people's."""
    by_person, same, others = defaultdict(list), [], []
    for line in lines:
        who = line[0].person
        by_person[who["name"].casefold(), who.get("staff_number"), who.get("email")].append(line)
    for first, *further in by_person.values():
        for number, line in enumerate(further, 2):
            pairs = [pair for pair in zip(first, line, strict=True) if all(e.text for e in pair)]
            clashes = [pair for pair in pairs if _is_off(pair[0]) != _is_off(pair[1])]
            if clashes[1:] and 2 * len(pairs) > len(line):
                line[0].person["name"] += f" ({number})"
                others.append(line[0].person["name"])
                continue
            same.append(line[0].person["name"])
            for entry in (entry for pair in clashes for entry in pair if _is_off(entry)):
                entry.is_overruled = True
    if same:
        reading.suspect(
            _("These names appear twice, and each was read as one person: %s.") % quoted(same)
        )
    if others:
        text = _("Some people have the same name, and were told apart by a number: %s.")
        reading.suspect(text % quoted(others))


def _is_off(entry: Entry) -> bool:
    return MARKS.get(key_of(entry.text)) == OFF or entry.text.lower() in DOUBTFUL_MARKS
