"""Finding the team's shift for each one in a sheet, and planning those that are new."""

import re
from collections.abc import Mapping
from datetime import time
from functools import partial
from itertools import chain, islice

from django.utils.translation import gettext as _

from rosters.domain.common.dates import day_name
from rosters.domain.exchange.importing.batch import Batch
from rosters.domain.exchange.importing.matching import same_name
from rosters.domain.organisation.shifts import EARLY, LATE, LONG_DAY, MEANS_OFF, NIGHT
from rosters.models import Shift
from rosters.sheets.reading import Row, SheetShift
from rosters.sheets.times import Times, spells_in
from rosters.sheets.words import fold
from solver.problem import MAX_SHIFTS

LONGEST_NAME, LONGEST_CODE = 40, 5
MANY_SHIFTS = 20
USUAL = (
    (re.compile(r"e|(early|earlie|morning|fruh|dimineata|matin|manana|mattina|manha)\w*"), EARLY),
    (re.compile(r"l|(late|afternoon|evening|spat|soir|tarde|pomeriggio)\w*"), LATE),
    (re.compile(r"n|(night|nacht|noapte|nuit|noche|notte|noite)\w*"), NIGHT),
    (re.compile(r"ld|long day"), LONG_DAY),
)


def find_shifts(batch: Batch, said: Mapping[str, SheetShift]) -> dict[str, Shift]:
    """By the sheet's label. One that is new has no id yet, and one with no times is left out."""
    known, found = batch.team.current_shifts(), {}
    room = MAX_SHIFTS - batch.team.shifts.count()
    for label, each in sorted(said.items(), key=lambda item: -item[1].count):
        times = each.times or _usual_times(batch, label, each)
        if shift := _among(known, label, each):
            _warn_of_other_times(batch, shift, each)
        elif times and room > 0:
            known.append(shift := _new(batch, label, each, times, known))
            room -= 1
        elif times:
            shift = min(known, key=partial(_nearness, times), default=None)
            batch.merged_shifts.append(label)
        if shift:
            found[label] = shift
        batch.shifts[label] = shift
    return found


def add_shifts(batch: Batch, found: Mapping[str, Shift]) -> None:
    """Plan those of them that are new."""
    new = {id(shift): shift for shift in found.values() if shift.pk is None}
    batch.new_shifts += sorted(new.values(), key=lambda shift: (shift.start, shift.end))
    batch.added += (_("The shift %s") % shift.times.label for shift in batch.new_shifts)
    if len(new) > MANY_SHIFTS:
        text = _(
            "This makes %d shifts, and planning with so many is slow. "
            "Give the same times to some of them, or keep only who is at work."
        )
        batch.warnings.append(text % len(new))
    if batch.merged_shifts:
        text = _("A team has %(most)d shifts at most. These become the nearest one: %(shifts)s.")
        batch.warnings.append(text % {"most": MAX_SHIFTS, "shifts": ", ".join(batch.merged_shifts)})
    if guessed := [label for label in batch.guessed_times if found[label].pk is None]:
        text = _("The sheet gives no times for %s, so the usual ones are filled in. Check them.")
        batch.warnings.append(text % ", ".join(guessed))


def shifts_to_keep(
    batch: Batch, rows: list[Row], said: Mapping[str, SheetShift]
) -> dict[str, Shift]:
    """None, unless most working days are on a shift whose times are known."""
    if (
        len(said) == 1
        and not batch.team.current_shifts()
        and not any(s.times for s in said.values())
    ):
        return {}  # One mark for work says only that somebody is in.
    found = find_shifts(batch, said)
    if batch.options.whole_days:
        return {}
    untimed = ", ".join(label for label in said if label not in found)
    worked = sum(len(row["work"]) for row in rows)
    if not found or 2 * sum(said[label].count for label in found) < worked:
        if untimed:
            text = _("The times of %s are not known, so only who is at work is kept.")
            batch.warnings.append(text % untimed)
        return {}
    add_shifts(batch, found)
    if untimed:
        text = _("The times of %s are not known, so those days get the person’s usual shift.")
        batch.warnings.append(text % untimed)
    unnamed = (
        (row["name"], day) for row in rows for day in row["work"] if day not in row["shifts"]
    )
    if plain := [f"{name}, {day_name(day)}" for name, day in islice(unnamed, 10)]:
        text = _("Some working days have no shift in the sheet. Check these in the grid: %s.")
        batch.warnings.append(text % "; ".join(plain))
    return found


def _usual_times(batch: Batch, label: str, said: SheetShift) -> Times | None:
    for words, usual in USUAL if batch.options.usual_times else ():
        if words.fullmatch(fold(said.name or label).removesuffix(" shift")):
            batch.guessed_times.append(label)
            return Times(usual.start, usual.end, usual.break_minutes)
    return None


def _among(known: list[Shift], label: str, said: SheetShift) -> Shift | None:
    """By its name, its code or its times. A code is not enough if name and times both differ."""
    on_time = [shift for shift in known if _distance(shift, said.times) == 0]
    on_time.sort(key=lambda shift: shift.break_minutes)
    if spells_in(label)[0]:
        return next((s for s in on_time if same_name(s.name, said.name)), next(iter(on_time), None))
    named = (s for name in (said.name, label) if name for s in known if same_name(s.name, name))
    is_other = bool(said.name and said.times)
    coded = (s for s in known if s.code.casefold() == label.casefold())
    coded = (shift for shift in coded if shift in on_time or not is_other)
    return next(chain(named, coded, (shift for shift in on_time if shift.pk)), None)


def _nearness(times: Times, shift: Shift) -> tuple[float, time, time, int]:
    """With no ties, so that the same sheet again gives the same shifts."""
    return _distance(shift, times), shift.start, shift.end, shift.break_minutes


def _distance(shift: Shift, times: Times | None) -> float:
    """In minutes. The break counts only if it is so long that it parts two spells."""
    if times is None:
        return float("inf")
    pause = abs(shift.break_minutes - times.break_minutes)
    return _apart(shift.start, times.start) + _apart(shift.end, times.end) + pause * (pause > 90)


def _apart(one: time, other: time) -> int:
    minutes = abs(60 * (one.hour - other.hour) + one.minute - other.minute)
    return min(minutes, 24 * 60 - minutes)


def _warn_of_other_times(batch: Batch, shift: Shift, said: SheetShift) -> None:
    if shift.pk and said.times and _distance(shift, said.times):
        text = _("The sheet has %(times)s for %(shift)s, but the team’s own times are kept.")
        batch.warnings.append(text % {"times": said.times, "shift": shift.times.label})


def _new(batch: Batch, label: str, said: SheetShift, times: Times, known: list[Shift]) -> Shift:
    shift = Shift(team=batch.team, **times._asdict())
    is_times = bool(spells_in(label)[0])
    own = label if "+" in label else str(times)  # The user may have corrected them.
    names = [said.name, own.replace("-", "–") if is_times else label, f"{label[:25]} {times}"]
    names = [each[:LONGEST_NAME].strip() for each in names if each]
    free = (each for each in names if not any(same_name(each, other.name) for other in known))
    shift.name = next(free, f"{label[:30]} {len(known) + 1}")
    taken = {*MEANS_OFF, *(other.code.casefold() for other in known)}
    is_a_word = len(label) > 3 and label.isalpha() and not label.isupper()
    codes = [said.code] if is_a_word or (is_times and said.name) else [said.code, label]
    codes = _codes_of(times) if is_times and not said.name else codes
    fitting = (code for code in codes if 0 < len(code) <= LONGEST_CODE and " " not in code)
    # With none of these, saving it gives it its initial.
    shift.code = next((code for code in fitting if code.casefold() not in taken), "")
    shift.clean()
    return shift


def _codes_of(times: Times) -> list[str]:
    hours = f"{times.start.hour}-{times.end.hour or 24}"
    return [hours, *(f"{times.start.hour}{letter}" for letter in "abcdefghijklmnopqrstuvwxyz")]
