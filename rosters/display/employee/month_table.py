"""The rows of an employee's month. Built here, since it is the most read page by far."""

from collections.abc import Collection
from datetime import date
from html import escape

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from rosters.display.employee.days import CalendarDay, Month


def month_rows(month: Month, swap_url: str, to_swap: Collection[date]) -> SafeString:
    has_shifts = bool(month.shifts)

    def cell(day: CalendarDay) -> str:
        iso, classes, label = day.date.isoformat(), day.classes, day.label
        if day.date in to_swap:
            classes, label = f"{classes} to-swap", f"{label}, {_('Can be swapped')}"
        chip = ""
        if day.shift or (day.works and has_shifts):
            colour, code = (day.shift.colour, day.shift.code) if day.shift else ("grey", "?")
            chip = f'<span class="chip {colour}" aria-hidden="true">{escape(code)}</span>'
        inside = f'<time datetime="{iso}">{day.date.day}</time>{chip}'
        inside += f'<span class="unseen"> {escape(label)}</span>'
        box = (
            f'<a href="{swap_url}?day={iso}">{inside}</a>'
            if day.swappable
            else f"<div>{inside}</div>"
        )
        return f'<td class="{classes}" data-date="{iso}">{box}</td>'

    return mark_safe("".join(f"<tr>{''.join(map(cell, week))}</tr>" for week in month.weeks))
