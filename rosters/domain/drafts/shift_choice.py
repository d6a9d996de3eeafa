"""Which shift somebody gets, when an edit only says that they are at work."""

from collections import Counter

from rosters.domain.calendars.lines import Day, LineText
from rosters.domain.evaluation.review import Review
from solver.checker import check_line

MOST_WEIGHED = 200  # Days in one edit. Each takes a check of the whole line for every shift.


class ShiftChooser:
    """For the cells of one edit. It remembers which shortages those have filled."""

    def __init__(self, review: Review) -> None:
        self._review, self._chosen = review, list[tuple[int, int, str]]()

    def choose(self, worker: int, line: LineText, day: int) -> str:
        """The one that breaks the fewest rules, then fills the most gaps, then suits them best."""
        row, problem = self._review.rows_by_worker[worker], self._review.inputs.problem
        letters = row.person.shifts or Day.WORK
        if len(letters) == 1 or len(self._chosen) >= MOST_WEIGHED:
            return letters[0]
        gaps = self._gaps(worker, day)

        def rank(letter: str) -> tuple[int, int, int]:
            days = row.person.letters(line.with_cell(day, letter, line.pins[day]).days)
            report = check_line(problem, row.worker, days)
            # Counts say little while a line is half filled in, and would favour the longest shift.
            broken = sum(b.rule != "counts" or b.found > b.limit for b in report.breaches)
            same = days[max(day - 1, 0) : day + 2].count(letter)
            return broken, -gaps[letter], -same

        self._chosen.append((worker, day, letter := min(letters, key=rank)))
        return letter

    def _gaps(self, worker: int, day: int) -> Counter[str]:
        """By letter: how many rows of demand they would help, less those they would overfill."""
        rows, problem = self._review.rows_by_worker, self._review.inputs.problem
        gaps = Counter[str]()
        for cover in self._review.covers:
            need = cover.demand
            if need.shifts and need.counts(rows[worker].worker):
                count = cover.counts[day] + sum(
                    when == day and letter in need.shifts and need.counts(rows[other].worker)
                    for other, when, letter in self._chosen
                )
                is_short = bool(need.min and count < problem.daily(need.min)[day])
                is_full = bool(need.max and count >= problem.daily(need.max)[day])
                gaps.update(dict.fromkeys(need.shifts, is_short - 2 * is_full))
        return gaps
