"""Telling a rota's people from its totals, legends and signatures."""

from collections import Counter

from rosters.sheets.headings import field_of
from rosters.sheets.reading import Reading
from rosters.sheets.records import Record, number_in, skipped
from rosters.sheets.words import MARKS, SHIFT, WORK, fold, is_total, key_of, means


def people_among(
    records: list[Record], columns: list[int], marked: set[str], reading: Reading
) -> list[Record]:
    """`marked` are the names that have a mark anywhere in the file."""
    marks = [[record.cells[column].text for column in columns] for record in records]
    remarks, people = _Remarks([record.name for record in records], marks), []
    for record, texts in zip(records, marks, strict=True):
        first = next(cell for cell in record.cells if cell.raw)
        if remarks.begins_legend(record.name, texts):
            skipped(reading, first)
            break
        if fold(record.name) not in marked or remarks.holds(record.name, texts):
            skipped(reading, first)
        else:
            people.append(record)
    return people


class _Remarks:
    def __init__(self, names: list[str], marks: list[list[str]]) -> None:
        worded = [row for row in zip(names, marks, strict=True) if any(map(_is_word, row[1]))]
        self.rows_with = Counter(word for _name, texts in worded for word in {*map(_word, texts)})
        # Neither a total called "Early" nor a worker called Day makes that shift somebody's name.
        self.names = {
            word
            for name, _texts in worded
            for word in fold(name).split()
            if word[2:] and 2 * self.rows_with[word] <= len(worded)
            if word not in MARKS and not SHIFT.fullmatch(word)
        }
        # Where work is written in hours, a row of numbers is a person's.
        said = {text for _name, texts in worded for text in texts}
        self.in_words = any(map(_is_shift, said)) and not any(map(number_in, said))
        self.no_blanks = any(map(all, marks)) and all(all(row) or not any(row[1:]) for row in marks)

    def begins_legend(self, name: str, texts: list[str]) -> bool:
        """Somebody called Key has the marks that the others have."""
        shared = [self.rows_with[_word(text)] > 1 for text in texts if text]
        return means(name, "legend") and not (all(texts) or (shared and all(shared)))

    def holds(self, name: str, texts: list[str]) -> bool:
        if not name or field_of(name) == "note" or means(name, "remark") or name.endswith(":"):
            return True
        if any(texts) and not any(map(_is_word, texts)):
            return self.in_words or is_total(name) or bool(SHIFT.fullmatch(fold(name)))
        if len(texts) > 3 and texts[0] and not any(texts[1:]):
            return self.no_blanks or self.rows_with[fold(name)] > 0  # Such as "E, Early".
        if not any(texts):
            return self.no_blanks and len(texts) > 3
        return 2 * sum(_word(text) in self.names for text in texts) > len(texts)


def _word(text: str) -> str:
    return fold(text).partition(" ")[0]


def _is_word(text: str) -> bool:
    return bool(text) and number_in(text.partition("/")[0]) is None


def _is_shift(text: str) -> bool:
    return _is_word(text) and bool(fold(text)) and MARKS.get(key_of(text), WORK) == WORK
