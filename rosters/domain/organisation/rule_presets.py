"""Starting points for rule sets, from working-time law. They are not legal advice."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


class Preset(NamedTuple):
    """The values for a new rule set, and where they come from."""

    name: StrOrPromise
    source: StrOrPromise
    min_days_off: int = 1
    min_off_run: int = 1
    max_work_run: int | None = None
    shift_source: StrOrPromise = ""
    min_rest_hours: int | None = None
    weekly_rest_hours: int | None = None
    max_hours_per_week: int | None = None
    # No law sets these two. The UK's HSE, Germany's BAuA and Finland's FIOH all advise them.
    max_night_run: int = 3
    days_off_after_nights: int = 2


PRESETS = {
    "eu": Preset(
        _("EU"),
        _("Directive 2003/88, articles 5 and 16: 35 hours in each 7 days."),
        shift_source=_("Articles 3 and 6: 11 hours between shifts, and 48 a week on average."),
        min_rest_hours=11,
        weekly_rest_hours=35,
        max_hours_per_week=48,
    ),
    "uk": Preset(
        _("UK"),
        _("Working Time Regulations, regulation 11: 24 hours in 7 days."),
        shift_source=_("Regulations 10 and 4: 11 hours between shifts, and 48 a week on average."),
        min_rest_hours=11,
        weekly_rest_hours=24,
        max_hours_per_week=48,
    ),
    "uk-young": Preset(
        _("UK, under 18"),
        _("Working Time Regulations, regulation 11: 48 hours in 7 days."),
        min_days_off=2,
        min_off_run=2,
        shift_source=_(
            "Regulations 10, 5A and 6A: 12 hours between shifts, 40 a week, and mostly no nights."
        ),
        min_rest_hours=12,
        weekly_rest_hours=48,
        max_hours_per_week=40,
        max_night_run=0,
    ),
    "france": Preset(
        _("France"),
        _("Code du travail L3132: at most 6 days, Monday to Sunday."),
        shift_source=_(
            "L3131, L3132 and L3121: 11 hours between shifts, 35 of weekly rest, and 48 in any "
            "week. Keep each shift to 10 hours yourself."
        ),
        min_rest_hours=11,
        weekly_rest_hours=35,
        max_hours_per_week=48,
    ),
    "germany": Preset(
        _("Germany"),
        _("ArbZG §11: a day off for each Sunday worked. Count the 15 free Sundays yourself."),
        shift_source=_(
            "ArbZG §5 and §3: 11 hours between shifts, and 8 a day on average, which is 48 a week. "
            "Keep each shift to 10 hours yourself."
        ),
        min_rest_hours=11,
        weekly_rest_hours=35,
        max_hours_per_week=48,
    ),
    "romania": Preset(
        _("Romania"),
        _("Labour Code, article 137: 48 hours together each week."),
        min_days_off=2,
        min_off_run=2,
        shift_source=_(
            "Articles 135 and 114: 12 hours between shifts, and 48 a week on average. "
            "Article 115 asks for 24 after a 12-hour day: if you work those, set the rest to 24."
        ),
        min_rest_hours=12,
        weekly_rest_hours=48,
        max_hours_per_week=48,
    ),
    "moldova": Preset(
        _("Moldova"),
        _("Labour Code, article 109: 2 days together."),
        min_days_off=2,
        min_off_run=2,
        shift_source=_(
            "Article 107: 11 hours between shifts. "
            "Article 100 asks for 24 after a 12-hour day: if you work those, set the rest to 24."
        ),
        min_rest_hours=11,
    ),
    "california": Preset(_("California"), _("Labor Code 551–556: 1 day in each fixed week.")),
    "illinois": Preset(
        _("Illinois"),
        _("One Day Rest in Seven Act: 24 hours in every 7 days."),
        max_work_run=6,
        shift_source=_("Chicago’s Fair Workweek Ordinance: 10 hours between shifts."),
        min_rest_hours=10,
        weekly_rest_hours=24,
    ),
}
