"""Telling a rota's totals, legends and signatures from its people, by their marks."""

import re
from collections import Counter

from rosters.sheets.calendar_words import weekdays_named
from rosters.sheets.headings import field_of
from rosters.sheets.records import number_in
from rosters.sheets.words import (
    DOUBTFUL_MARKS,
    MARKS,
    OFF,
    SHIFT,
    WORK,
    fold,
    is_total,
    key_of,
    means,
)

HOURS_IN_A_DAY, LATEST_CLOCK = 24, 2400
MONEY = re.compile(r"-?[£$€¥₹] ?[\d.,]+|-?[\d.,]+ ?[£$€¥₹%]")


class Remarks:
    """What the rows of a block have in common, to hold each one against."""

    def __init__(self, names: list[str], marks: list[list[str]]) -> None:
        worded = [
            (name, texts)
            for name, texts in zip(names, marks, strict=True)
            if any(map(is_word, texts)) and (not name.isdigit() or any(texts[2:]))  # Not a legend.
        ]
        self.rows_with = Counter(word for _name, texts in worded for word in {*map(_word, texts)})
        # Neither a total called "Early" nor a worker called Day makes that shift somebody's name.
        self.names = {
            word
            for name, _texts in worded
            for word in fold(name).split()
            if word[2:] and 2 * self.rows_with[word] <= len(worded)
            if word not in MARKS and not SHIFT.fullmatch(word)
        }
        said = {text for _name, texts in worded for text in texts}
        numbered = [name for name, texts in zip(names, marks, strict=True) if are_numbers(texts)]
        self.in_hours = (  # Whether work is written as numbers.
            sum(not _names_a_total(name) for name in numbered) > len(worded)
            or any(map(number_in, said))
            or not any(map(is_shift, said))
        )
        self.rows, self.worded = len(marks), len(worded)
        self.no_blanks = any(map(all, marks)) and all(all(row) or not any(row[1:]) for row in marks)

    def begins_legend(self, name: str, texts: list[str]) -> bool:
        """Somebody called Key has the marks that the others have."""
        shared = [self.rows_with[_word(text)] > 1 for text in texts if text]
        return means(name, "legend") and not (all(texts) or (shared and all(shared)))

    def holds(self, name: str, texts: list[str]) -> bool:
        if not name or field_of(name) == "note" or means(name, "remark") or name.endswith(":"):
            return True
        if len(texts) > 4 and all(map(weekdays_named, map(_word, texts))) and len({*texts}) > 4:
            return True  # The heading over again.
        if means(name, "nobody") or any(map(MONEY.fullmatch, texts)):
            return True
        if not any(texts):  # They have only colours, or their marks are in another block.
            return False
        if are_numbers(texts):
            is_a_mark = self.rows_with[fold(name)] > 1
            return is_a_mark or _names_a_total(name) or not self._are_hours(texts)
        if len(texts) > 3 and not any(texts[1:]):  # A title, a signature, or "E, Early".
            is_a_mark = bool(texts[0]) and self.rows_with[_word(texts[0])] > 1
            return (self.no_blanks and not is_a_mark) or self.rows_with[fold(name)] > 0
        named = sum(_word(text) in self.names for text in texts)
        return not has_days_off(texts) and named > 1 and 2 * named > sum(map(bool, texts))

    def _are_hours(self, texts: list[str]) -> bool:
        """A person has days off. A count of people is no more than there are."""
        numbers = [number_in(text.partition("/")[0]) or 0 for text in texts]
        if max(numbers) > LATEST_CLOCK:  # Staff numbers or phone numbers.
            return False
        if all(numbers):
            return self.in_hours and (len(numbers) < 7 or max(numbers) > self.worded)
        return self.in_hours or self.rows < max(numbers) <= HOURS_IN_A_DAY


def _names_a_total(name: str) -> bool:
    return is_total(name) or bool(SHIFT.fullmatch(fold(name)))


def are_numbers(texts: list[str]) -> bool:
    return any(texts) and not any(map(is_word, texts))


def has_days_off(texts: list[str]) -> bool:
    return any(MARKS.get(key_of(text)) == OFF for text in texts)


def _word(text: str) -> str:
    return fold(text).partition(" ")[0]


def is_word(text: str) -> bool:
    return bool(text) and number_in(text.partition("/")[0]) is None


def is_shift(text: str) -> bool:
    return is_word(text) and text not in DOUBTFUL_MARKS and MARKS.get(key_of(text), WORK) == WORK
