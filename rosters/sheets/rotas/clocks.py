"""Times that say neither "pm" nor an hour past twelve."""

import re

from django.utils.translation import gettext as _

from rosters.sheets.reading import Reading
from rosters.sheets.rotas.entries import Entry
from rosters.sheets.times import in_the_evening

HOUR = r"([1-9]\d?)(?:[.:]\d\d)?"
BARE = re.compile(rf"(?i)(?<![\d:.]){HOUR} ?[-–] ?{HOUR}(?![.:]\d| ?\d| ?[ap]\.?m?\b)")
MOST_NOTES = 12


def settle_clocks(entries: list[Entry], reading: Reading) -> None:
    """Beside 9-5, the sheet has a twelve-hour clock, and 5-9 is then more likely the evening."""
    timed = [(e, found) for e in entries if e.spells and (found := BARE.findall(e.cell.text))]
    guessed = {e.cell.text: e.text for e, found in timed if _differs(e, found)}
    doubtful = {}
    for entry, found in timed if guessed else ():
        start, end = map(int, found[0])
        if len(entry.spells) == 1 and start in (5, 6, 7) and start < end <= start + 5:
            entry.spells = (in_the_evening(entry.spells[0]),) if start < 7 else entry.spells
            doubtful[entry.cell.text] = entry.text
    text = _("“%(text)s” was read as %(times)s.")
    for written, times in [*guessed.items()][:MOST_NOTES]:
        reading.note(text % {"text": written, "times": times})
    for written, times in [*doubtful.items()][:MOST_NOTES]:
        reading.suspect(text % {"text": written, "times": times})


def _differs(entry: Entry, written: list[tuple[str, str]]) -> bool:
    hours = {moment.hour for spell in entry.spells for moment in (spell.start, spell.end)}
    return any(int(hour) % 24 not in hours for span in written for hour in span)
