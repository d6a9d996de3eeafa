"""Which of a file's sheets are read by a pointing: today's, or one that the team remembers."""

from contextlib import suppress
from dataclasses import replace

from django.utils.translation import gettext as _

from rosters.sheets.days import Written
from rosters.sheets.pointing.shapes import pointed_shape
from rosters.sheets.reading import Layout, Options, Reading, SheetError, Table, size_of
from rosters.sheets.shapes import Shape
from rosters.sheets.words import fold


def fullest_sheet(tables: dict[str, Table]) -> str:
    """The one that a pointing is about, unless the user has chosen one."""
    return max(tables, key=lambda name: size_of(tables[name]))


def as_pointed(options: Options, reading: Reading) -> list[Shape]:
    """Other sheets that are alike are read too, if each says which days or person it is for."""
    if options.pointing is None:
        return []
    others = dict(reading.tables)
    shown = options.shown_sheet if options.shown_sheet in others else fullest_sheet(others)
    reading.tables = {shown: others.pop(shown)}  # A sheet that is not read has no say on the year.
    shape, layout = pointed_shape(reading.tables[shown], options.pointing, options)
    reading.kind, reading.layout = shape.kind, layout
    if shape.kind is None and (records := shape.records):
        reading.columns = records.columns
        message = _("This kind of list needs more than names. Say what its other columns hold.")
        raise SheetError(message, "columns")
    days = [day for block in shape.blocks for day in block.axis.values()]
    has_years = bool(days) and all(isinstance(day, Written) and day.year for day in days)
    with_ends = replace(layout, pointing=options.pointing)
    further = _fitting(others, with_ends, options) if shape.is_in_sections or has_years else {}
    for name, table in others.items():
        if name in further:
            reading.tables[name] = table
        elif further:
            text = _("The sheet %s was skipped, since it is not laid out like the others.")
            reading.suspect(text % name)
        else:
            reading.note(_("The sheet %s was skipped.") % name)
    return [shape, *further.values()]


def as_before(options: Options, reading: Reading) -> list[Shape]:
    """The sheets that are laid out as one at which the team has pointed."""
    for layout in options.known_layouts:
        fitting = _fitting(reading.tables, layout, options).values()
        shapes = [shape for shape in fitting if _is_the_teams(shape, options)]
        # A chart of leave may look just like the team's rota, so the user says that it is one.
        is_other_grid = (options.kind == "leave") != (layout.kind == "leave")
        if shapes and (
            is_other_grid if shapes[0].blocks else options.kind not in (None, shapes[0].kind)
        ):
            continue
        if shapes and (options.pointing or options.guess):
            reading.overruled.append(layout)
        elif shapes:
            reading.kind, reading.layout = shapes[0].kind, layout
            text = _("The sheet was read using the cells that you chose before: %s.")
            reading.note(text % ", ".join(filter(None, layout.pointing)))
            return [*fitting] if shapes[0].is_in_sections else shapes  # A joiner has a sheet too.
    return []


def _fitting(tables: dict[str, Table], layout: Layout, options: Options) -> dict[str, Shape]:
    """Those that have the same headings in the same places."""
    shapes, told = {}, replace(options, kind=layout.kind)
    for name, table in tables.items():
        with suppress(SheetError):
            shape, found = pointed_shape(table, layout.pointing, told)
            if shape.kind and found.heading == layout.heading:
                shapes[name] = shape
    return shapes


def _is_the_teams(shape: Shape, options: Options) -> bool:
    """Only a list has headings enough to be known by. Any other needs some of the team's people."""
    if shape.records and not shape.is_in_sections:
        return True
    bodies = [shape.records.body] if shape.records else [block.body for block in shape.blocks]
    texts = " | ".join({fold(cell.raw) for body in bodies for row in body for cell in row})
    return any(name in texts for name in options.known_names)
