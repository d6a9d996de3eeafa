"""Upload, preview and import; and the exports."""

from datetime import date

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from rosters.display.planning.jobs import progress_of
from rosters.display.roster.grid import Grid
from rosters.display.sheets.comparison import figures
from rosters.display.sheets.downloads import download
from rosters.display.sheets.preview import mark_rows, shift_rows, shown_sheet
from rosters.domain.common.preconditions import note_refusal_shown
from rosters.domain.common.writing import locks_late
from rosters.domain.exchange import exports
from rosters.domain.exchange.importing.batch import Batch
from rosters.domain.exchange.importing.imports import import_sheet, keep_upload
from rosters.domain.solving.import_comparison import (
    accept_comparison,
    both_reviews,
    is_outdated,
    latest_comparison,
)
from rosters.forms import sheets
from rosters.forms.base import carried_out
from rosters.models import Role, Upload
from rosters.sheets.formats.files import MOST_BYTES
from rosters.sheets.reading import Options, Reading
from rosters.sheets.words import fold
from rosters.views.base import SignedIn, attempt, posted, team_for, team_page
from rosters.views.rosters import roster_for

NEXT_PAGES = {"workers": "people", "leave": "requests", "demand": "demand"}


def upload(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk)
    form = sheets.UploadForm(posted(request), request.FILES or None)

    def keep() -> Upload:
        file, pasted = form.cleaned_data["file"], form.cleaned_data["pasted"]
        name, content = (file.name, file.read(MOST_BYTES + 1)) if file else ("", pasted.encode())
        return keep_upload(team=team, name=name, content=content, by=request.user)

    if kept := carried_out(form, keep):
        return redirect("import", kept.pk)
    return team_page(request, "sheets/upload", team, form=form)


@locks_late
def preview(request: SignedIn, pk: int) -> HttpResponse:
    kept = get_object_or_404(Upload, pk=pk, user=request.user)
    team = team_for(request, kept.team_id, Role.SCHEDULER)
    queue = request.GET.getlist("sheet")  # A workbook's lists are imported one after another.
    given = posted(request) or ({"sheet": queue[0], "use": "draft"} if queue else None)
    form = sheets.AnswersForm(given, initial={"use": "draft"})
    confirmed = "confirm" in request.POST and form.is_valid()
    options = form.options()
    reading, batch = import_sheet(
        team=team,
        content=bytes(kept.content),
        options=options,
        people=form.people(),
        as_history=request.POST.get("use") == "history",
        preview=not confirmed,
        previewed=request.POST.get("previewed", ""),
        by=request.user,
    )
    if batch.is_outdated:
        note_refusal_shown()
    elif confirmed and batch.is_ready:
        done = _("Imported.") if batch.added or batch.changed else _("Nothing in it was new.")
        if not batch.roster and (queue := queue[1:] or reading.other_lists):
            messages.success(request, " ".join([done, _("Next is the sheet %s.") % queue[0]]))
            return redirect(reverse("import", args=[pk], query={"sheet": queue}))
        kept.delete()
        messages.success(request, done)
        if batch.roster:
            return redirect("rematch", batch.roster.pk)
        return redirect(NEXT_PAGES[reading.kind or ""], team.pk)
    return team_page(
        request,
        "sheets/preview",
        team,
        upload=kept,
        form=form,
        reading=reading,
        batch=batch,
        given=options,
        **_questions(reading, batch, options),
    )


def _questions(reading: Reading, batch: Batch, given: Options) -> dict[str, object]:
    """`given` has what the user has said on this page, without what is remembered."""
    marks, kind = mark_rows(reading), reading.kind or ""
    types = [(word, word.casefold(), found) for word, found in batch.leave_types.items()]
    return {
        "asks": reading.error.asks if reading.error else "",
        "is_refused": reading.error and reading.error.asks in ("", "pointing"),
        "holds": sheets.KINDS.get(kind),
        "sheet": shown_sheet(reading),
        "marks": marks,
        "open_marks": sum(not mark.meaning for mark in marks),
        "meanings": sheets.MEANINGS,
        "sheet_shifts": [*shift_rows(reading, batch)],
        "keep": sheets.AnswersForm.keep_field(batch.options.whole_days),
        "leave_types": types if any(batch.leave_types) else [],
        "columns": [(h, field, fold(h) in given.columns) for h, field in reading.columns.items()],
        "fields": sheets.FIELDS | ({"mark": _("Approved or not")} if kind == "leave" else {}),
        "people": [(n, is_one, fold(n) in given.is_person) for n, is_one in reading.people.items()][
            :2000
        ],
    }


def comparison(request: SignedIn, pk: int) -> HttpResponse:
    roster = roster_for(request, pk, *((Role.SCHEDULER,) if request.method == "POST" else ()))
    if (job := latest_comparison(roster)) is None:
        return redirect("roster", pk)
    if request.method == "POST":
        accept_comparison(job=job, by=request.user)
        return redirect("roster", pk)
    reviews = both_reviews(job)
    rows = figures(*reviews) if reviews else []
    return team_page(
        request,
        "sheets/comparison",
        roster.team,
        roster=roster,
        job=job,
        progress=job.is_active and progress_of(job),
        is_outdated=reviews and is_outdated(roster, reviews[0]),
        figures=rows,
        is_better=sum(row.better - row.worse for row in rows) > 0,
        grids=[Grid(review, date.min) for review in reviews or ()],
    )


def export_roster(request: SignedIn, pk: int, what: str, ending: str) -> HttpResponse:
    roster = roster_for(request, pk)
    if what not in exports.ROSTER_SHEETS:
        raise Http404
    sheet = attempt(request, lambda: exports.ROSTER_SHEETS[what](roster))
    return download(sheet, what, ending) if sheet else redirect("roster", pk)


def export_team(request: SignedIn, pk: int, what: str, ending: str) -> HttpResponse:
    team = team_for(request, pk)
    if what not in exports.TEAM_SHEETS:
        raise Http404
    return download(exports.TEAM_SHEETS[what](team), what, ending)


def template(request: SignedIn, pk: int, what: str, ending: str) -> HttpResponse:
    team = team_for(request, pk)
    if what not in (*exports.TEAM_SHEETS, "roster"):
        raise Http404
    return download(exports.template(team, what), f"{what} template", ending)
