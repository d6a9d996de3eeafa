"""A pattern as people write it, and the classic ones."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from rosters.domain.calendars.lines import Day
from rosters.models import Shift

OFF_SIGNS = "-–—._O0"
SEPARATORS = re.compile(r"[\s,;|]+")


class Classic(NamedTuple):
    """Its `days` have D for a long day, E for early, L for late and N for night."""

    name: StrOrPromise
    days: str
    crews: int
    step: int


CLASSICS = {
    "four_on_four_off": Classic(gettext_lazy("Four on, four off"), "DDDD----NNNN----", 4, 4),
    "pitman": Classic(gettext_lazy("Pitman"), "DD--DDD--DD---", 2, 7),
    "dupont": Classic(gettext_lazy("DuPont"), "NNNN---DDD-NNN---DDDD-------", 4, 7),
    "continental": Classic(gettext_lazy("Continental"), "EELLLNN--EEELLNN---EELLNNN--", 4, 7),
    "five_crews": Classic(gettext_lazy("Five crews"), "EELLNN----", 5, 2),
}


def read_pattern(text: str, shifts: Sequence[Shift]) -> str:
    """The letters of a line, from the codes of a team's shifts. Spaces are optional."""
    meanings = dict.fromkeys(OFF_SIGNS.casefold(), Day.OFF.value)
    meanings |= {word.casefold(): Day.OFF.value for word in ("off", _("Off"))}
    meanings |= {Day.WORK.casefold(): Day.WORK.value}
    meanings |= {shift.name.casefold(): shift.letter for shift in shifts}
    meanings |= {shift.code.casefold(): shift.letter for shift in shifts}
    # The longest first, so that "LD" is not read as "L" and "D".
    codes = "|".join(map(re.escape, sorted(meanings, key=len, reverse=True)))
    letters = ""
    for found in re.finditer(f"({codes})|{SEPARATORS.pattern}|(.)", text.casefold()):
        if found[2]:
            raise ValidationError({"pattern": _unknown(found[2], len(letters) + 1, shifts)})
        letters += meanings.get(found[1], "")
    if not letters:
        raise ValidationError({"pattern": _("Type a pattern, or choose a classic one.")})
    return letters


def pattern_text(letters: str, shifts: Sequence[Shift]) -> str:
    """As `read_pattern` reads it. A shift that has been removed is just work."""
    codes = {shift.letter: shift.code for shift in shifts} | {Day.OFF.value: "-"}
    days = [codes.get(letter, Day.WORK.value) for letter in letters]
    if any(len(code) > 1 for code in codes.values()):
        return " ".join(days)
    weeks = ("".join(days[first : first + 7]) for first in range(0, len(days), 7))
    return ("" if len(days) % 7 else " ").join(weeks)


def classic_letters(classic: Classic, shifts: Sequence[Shift]) -> str:
    """With those of the team's shifts that are most like its own. With none, in whole days."""
    own = _most_like(classic, shifts) if shifts else dict.fromkeys("DELN", Day.WORK.value)
    return "".join(own.get(day, Day.OFF.value) for day in classic.days)


def _most_like(classic: Classic, shifts: Sequence[Shift]) -> dict[str, str]:
    days = sorted((s for s in shifts if not s.times.is_night), key=lambda s: (s.start, s.minutes))
    nights = [shift for shift in shifts if shift.times.is_night]
    if "N" in classic.days and not nights:
        raise ValidationError(
            {"classic": _("This pattern needs a night shift. Add one under Shifts first.")}
        )
    if len(days) < 1 + ("L" in classic.days):
        message = (
            _(
                "This pattern needs an early and a late shift. Add the missing one under Shifts "
                "first."
            )
            if days
            else _("This pattern needs a day shift. Add one under Shifts first.")
        )
        raise ValidationError({"classic": message})
    own = {"D": max(days, key=lambda shift: shift.minutes), "E": days[0], "L": days[-1]}
    length = own["D" if "D" in classic.days else "E"].minutes
    own["N"] = min(nights or days, key=lambda shift: abs(shift.minutes - length))
    return {day: shift.letter for day, shift in own.items()}


def _unknown(sign: str, day: int, shifts: Sequence[Shift]) -> str:
    words = {"sign": sign.upper(), "day": day, "codes": ", ".join(s.code for s in shifts) or "W"}
    return _("Day %(day)d is “%(sign)s”. Write %(codes)s for work, and - for a day off.") % words
