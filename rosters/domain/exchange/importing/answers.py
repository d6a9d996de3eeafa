"""What a team's earlier imports and its own data tell the reader of its next sheet."""

from dataclasses import replace
from typing import Any

from rosters.domain.exchange.importing.batch import Batch
from rosters.models import Team
from rosters.sheets.reading import Layout, Options, Pointing, Reading
from rosters.sheets.times import times_in
from rosters.sheets.words import fold

MOST_LAYOUTS = 10


def with_what_is_known(options: Options, team: Team) -> Options:
    """Today's answers come before those that are remembered."""
    known = team.import_answers
    shifts = {text.casefold() for s in team.current_shifts() for text in (s.code, s.name)}
    marks = {
        mark: meaning for mark, meaning in known.get("marks", {}).items() if mark not in shifts
    }
    # An X in a chart of leave says nothing about an X in a rota.
    is_chart = options.kind == "leave"
    times = {label: times_in(text)[0] for label, text in known.get("times", {}).items()}
    return replace(
        options,
        marks=(known.get("chart_marks", {}) if is_chart else marks) | options.marks,
        columns=known.get("columns", {}) | options.columns,
        usually_day_first=known.get("day_first"),
        is_person=dict.fromkeys(known.get("not_people", ()), False) | options.is_person,
        times={label: each for label, each in times.items() if each} | options.times,
        leave_types=known.get("leave_types", {}) | options.leave_types,
        whole_days=known.get("whole_days") if options.whole_days is None else options.whole_days,
        known_layouts=[_layout(each) for each in known.get("layouts", ())],
        known_names={fold(name) for name in team.workers.values_list("name", flat=True)},
        known_shifts=() if is_chart else shifts,
    )


def remember(batch: Batch, reading: Reading) -> None:
    team, options = batch.team, batch.options
    matched = {doubt.key: doubt.answer for doubt in batch.doubts if doubt.answer}
    earlier = [each for each in options.known_layouts if each not in reading.overruled]
    layouts = dict.fromkeys(filter(None, [reading.layout, *earlier]))
    # Times need remembering only where they correct what the sheet writes as times.
    times = {
        label: str(t) for label, t in options.times.items() if times_in(label)[0] not in (None, t)
    }
    team.import_answers = team.import_answers | {
        "chart_marks" if options.kind == "leave" else "marks": options.marks,
        "columns": options.columns,
        "day_first": options.usually_day_first if options.day_first is None else options.day_first,
        "people": team.import_answers.get("people", {}) | matched,
        "not_people": [name for name, is_one in options.is_person.items() if not is_one],
        "times": times,
        "leave_types": options.leave_types,
        "whole_days": options.whole_days,
        "layouts": [[*each.pointing, each.heading, each.kind] for each in layouts][:MOST_LAYOUTS],
    }
    team.save(update_fields=["import_answers"])


def _layout(stored: list[Any]) -> Layout:
    *cells, heading, kind = stored
    return Layout(Pointing(*cells), heading, kind)
