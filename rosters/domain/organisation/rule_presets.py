"""Starting points for rule sets, from weekly-rest law. They are not legal advice."""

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


PRESETS = {
    "eu": Preset(_("EU"), _("Directive 2003/88, articles 5 and 16: 35 hours in each 7 days.")),
    "uk": Preset(_("UK"), _("Working Time Regulations, regulation 11: 24 hours in 7 days.")),
    "uk-young": Preset(
        _("UK, under 18"), _("Working Time Regulations, regulation 11: 48 hours in 7 days."), 2, 2
    ),
    "france": Preset(_("France"), _("Code du travail L3132: at most 6 days, Monday to Sunday.")),
    "moldova": Preset(_("Moldova"), _("Labour Code, article 109: 2 days together."), 2, 2),
    "california": Preset(_("California"), _("Labor Code 551–556: 1 day in each fixed week.")),
    "illinois": Preset(
        _("Illinois"), _("One Day Rest in Seven Act: 24 hours in every 7 days."), max_work_run=6
    ),
}
