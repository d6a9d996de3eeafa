"""Times of day as people write them: 07:00 - 15:00, 0700-1500, 7h-15h, 9am-5pm, 9-5."""

import re
from collections.abc import Iterable
from datetime import time
from functools import lru_cache
from typing import NamedTuple

from rosters.sheets.words import narrow

HOUR, NOON, DAY = 60, 12 * 60, 24 * 60
EARLIEST_START = 5 * HOUR  # On a twelve-hour clock, "2-10" begins in the afternoon.
_CLOCK = r"""(\d\d?) (?:[:.,h時时]?(\d\d)(?::\d\d)?)?
    (?:\ ?([ap])\.?(?:m\b\.?|\b) | \ ?(?:h|hs|hrs?|uhr|u)\b | [時时分])?"""
CLOCK = re.compile(_CLOCK, re.VERBOSE)
SPAN = re.compile(
    rf"""(?<![\d:./-]) (?P<start>{_CLOCK})
    (?: \ ?[-–—~～〜]\ ? | \ (?:to|till?|until|bis|a|à|al|às|as|tot|do)\  | (?P<loose>\ ?/\ ?|\ ) )
    (?P<end>{_CLOCK}) (?![\d:]|[.-]\d)""",
    re.VERBOSE | re.IGNORECASE,
)
DATE_BEFORE = re.compile(r"^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[ t]+")
_LENGTH = r"\d{1,3}(?:[.,:]\d\d?)? ?(?:h(?:ou)?rs?|h|min\w*|m)?"
_BREAK = r"(?:unpaid )?(?:break|lunch|pause|pauz.)"
BREAK = re.compile(rf"(?i)\b{_BREAK}:? ({_LENGTH})\b|\b({_LENGTH}) {_BREAK}")
LENGTH = re.compile(
    r"(?P<number>\d{1,3}(?:[.,]\d+)?)(?::(?P<minutes>\d\d))?(?::00)? ?(?P<unit>[a-zA-Z]+)?"
)


class Times(NamedTuple):
    """When a shift begins and ends. It may end on the next day."""

    start: time
    end: time
    break_minutes: int = 0

    def __str__(self) -> str:
        return f"{self.start:%H:%M}-{self.end:%H:%M}"

    @property
    def length(self) -> int:
        """In minutes, with the break."""
        return (_minutes(self.end) - _minutes(self.start)) % DAY or DAY


class _Clock(NamedTuple):
    minutes: int
    half: str  # "a" or "p", where the text says so.
    is_of_24_hours: bool


def times_in(text: str) -> tuple[Times | None, str]:
    """The times that a text gives, and the rest of it. Two spells are one shift with a break."""
    spells, rest = spells_in(text)
    if not spells:
        return None, rest
    whole = joined(spells)
    if pause := BREAK.search(rest):
        whole, rest = with_break(whole, pause[1] or pause[2]), _trimmed(rest.replace(pause[0], ""))
    return whole, rest


@lru_cache(maxsize=4096)
def spells_in(text: str) -> tuple[tuple[Times, ...], str]:
    """Each span of time in a text, and the rest of it."""
    spells, rest = list[Times](), " ".join(narrow(text).split())
    for match in SPAN.finditer(rest):
        # Only what is plainly two times may stand with no dash between them.
        is_plain = all(re.search(r"(?i)[:hap]|\d{4}", match[end]) for end in ("start", "end"))
        if (is_plain or not match["loose"]) and (spell := between(match["start"], match["end"])):
            is_bare = not re.search(r"(?i)[ap]|\b0", match[0]) and spell.start < spell.end <= time(
                12
            )
            is_later = is_bare and spells and spell.start < spells[-1].end  # As in "9-1, 5-9".
            spells.append(in_the_evening(spell) if is_later else spell)
            rest = rest.replace(match[0], " ", 1)
    return tuple(spells), _trimmed(rest) if spells else " ".join(text.split())


def _trimmed(text: str) -> str:
    return " ".join(re.sub(r"[(\[{] *[)\]}]", "", text).split()).strip(" ,;:/+&-–")


def is_clock(text: str) -> bool:
    return _clock(text) is not None


def between(first: str, last: str) -> Times | None:
    """From a start and an end that are written apart."""
    start, end = _clock(first), _clock(last)
    if start is None or end is None or start.minutes == end.minutes == 0:
        return None
    begins, ends = _with_half(start), _with_half(end)
    if not (start.half or start.is_of_24_hours or end.is_of_24_hours):
        is_afternoon = end.half == "p" and begins + NOON < ends
        begins += NOON * (is_afternoon if end.half else begins < EARLIEST_START)
        if end.half == "a" and begins >= ends and begins < NOON:
            begins += NOON  # 10-6am
    if not (end.half or end.is_of_24_hours or _is_late(start)) and ends <= begins < ends + NOON:
        ends += NOON
    return Times(_time(begins), _time(ends))


def in_the_evening(times: Times) -> Times:
    return Times(_time(_minutes(times.start) + NOON), _time(_minutes(times.end) + NOON))


def with_break(times: Times, text: str) -> Times:
    """Its length may be written as "30", "0:30", "0.5" or "1 hr"."""
    if (match := LENGTH.fullmatch(text.strip())) is None:
        return times
    number = float(match["number"].replace(",", "."))
    in_hours = match["minutes"] or (match["unit"] or "").lower().startswith("h") or number <= 3
    minutes = round(number * (HOUR if in_hours else 1)) + int(match["minutes"] or 0)
    return times._replace(break_minutes=minutes) if 0 < minutes < times.length else times


def joined(spells: Iterable[Times]) -> Times:
    """One shift from the first start to the last end, with the gaps as its break."""
    first, *others = sorted(spells)
    worked, end = first.length - first.break_minutes, _minutes(first.start) + first.length
    for spell in others:
        start = _minutes(spell.start)
        worked += max(start + spell.length - max(start, end) - spell.break_minutes, 0)
        end = max(end, start + spell.length)
    length = min(end - _minutes(first.start), DAY)
    return Times(first.start, _time(_minutes(first.start) + length), max(length - worked, 0))


@lru_cache(maxsize=4096)
def _clock(text: str) -> _Clock | None:
    text = DATE_BEFORE.sub("", narrow(text).strip().casefold())
    if dragged := re.fullmatch(r"(\d{2,4})(:\d\d)", text):  # Filled down, it grows by a day a row.
        text = f"{int(dragged[1]) % 24:02}{dragged[2]}" if int(dragged[1]) > 24 else text
    if fraction := re.fullmatch(r"(\d\d?)[.,](5|25|75)", text):  # Hours with decimals.
        text = f"{fraction[1]}:{round(float(f'0.{fraction[2]}') * HOUR)}"
    if (match := CLOCK.fullmatch(re.sub(r"^(\d\d?)[.,]3$", r"\1:30", text))) is None:
        return None
    hours, minutes = int(match[1]), int(match[2] or 0)
    if minutes >= HOUR or hours > (12 if match[3] else 24):
        return None
    is_of_24_hours = hours > 12 or match[1].startswith("0") or "h" in text
    return _Clock(hours * HOUR + minutes, match[3] or "", is_of_24_hours and not match[3])


def _is_late(start: _Clock) -> bool:
    """Then a smaller number after it is the next morning, as in 22-6."""
    return start.is_of_24_hours and start.minutes >= NOON + HOUR


def _with_half(clock: _Clock) -> int:
    return clock.minutes % NOON + NOON * (clock.half == "p") if clock.half else clock.minutes


def _time(minutes: int) -> time:
    return time(*divmod(minutes % DAY, HOUR))


def _minutes(moment: time) -> int:
    return moment.hour * HOUR + moment.minute
