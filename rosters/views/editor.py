"""What the grid's script talks to."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

import pydantic
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse, JsonResponse
from django.http.request import RawPostDataException
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from rosters.display.roster.board import Board
from rosters.domain.calendars.lines import read_lines
from rosters.domain.common.dates import day_name
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import locks_late
from rosters.domain.drafts.editing import Cell, edit_cells
from rosters.domain.drafts.stand_ins import nearest_stand_ins, stand_ins
from rosters.domain.drafts.undo import undo_or_redo
from rosters.domain.evaluation.elapsed_days import days_past
from rosters.domain.evaluation.later_leave import with_later_leave
from rosters.domain.evaluation.review_cache import cached_review
from rosters.models import Role, Roster
from rosters.views.base import SignedIn
from rosters.views.rosters import roster_for

Update = dict[str, Any]  # What the editor needs to catch up.


class Command(pydantic.BaseModel):
    action: Literal["edit", "undo", "redo"]
    revision: int
    digest: str  # Of the data that the page was drawn from.
    cells: list[Cell] = []


@locks_late
@require_POST
def change(request: SignedIn, pk: int) -> JsonResponse:
    roster = roster_for(request, pk, Role.SCHEDULER)

    def as_it_is() -> Update:
        draft = Roster.objects.filter(pk=pk, status=Roster.Status.DRAFT).first()
        return _board(draft).update(request.user, None) if draft else {}

    return answer_to(request, partial(_carry_out, request, roster), as_it_is)


def answer_to(
    request: SignedIn, carry_out: Callable[[Command], Update], as_it_is: Callable[[], Update]
) -> JsonResponse:
    """After a conflict, the editor is sent the grid `as_it_is`, if it can still be edited."""
    try:
        return JsonResponse(carry_out(Command.model_validate_json(request.body)))
    except (pydantic.ValidationError, RawPostDataException):
        return JsonResponse({"message": _("This edit could not be read.")}, status=400)
    except ValidationError as refusal:
        return JsonResponse({"message": " ".join(refusal.messages)}, status=400)
    except ConflictError as conflict:
        return JsonResponse({"message": str(conflict)} | as_it_is(), status=409)


def who_could_come_in(request: SignedIn, pk: int, day: int) -> HttpResponse:
    roster, skill = roster_for(request, pk, Role.SCHEDULER), request.GET.get("class") or None
    if day >= roster.days:
        raise Http404
    past = days_past(roster, roster.team.company.today())
    review, letter = _board(roster).review, request.GET.get("shift") or None
    ways = stand_ins(review, day, skill, past=min(past, day), shift=letter)
    shift = review.inputs.shift(letter)
    name = partial(day_name, dated=not roster.repeating)
    beside = {day - 1: "‹ %s", day + 1: "%s ›"}
    context = {
        "other_days": [
            (n, beside[n] % name(roster.dates[n])) for n in beside if 0 <= n < roster.days
        ],
        "ways": ways or (nearest_stand_ins(review, day, skill, shift.letter) if shift else []),
        "shift": shift,
        "date": roster.dates[day],
        "day": name(roster.dates[day]),
        "skill": skill,
        "roster": roster,
    }
    return render(request, "rosters/board/stand_ins.html", context)


def _carry_out(request: SignedIn, roster: Roster, command: Command) -> Update:
    user, revision, message = request.user, command.revision, ""
    if command.action == "edit":
        board = Board(*edit_cells(roster=roster, revision=revision, cells=command.cells, by=user))
        workers = [cell.worker for cell in command.cells]
    else:
        done = undo_or_redo(
            roster=roster, revision=revision, redo=command.action == "redo", by=user
        )
        board, workers = _board(done.roster), done.workers
        if done.left:
            message = (
                ngettext(
                    "%d day was left as it is, because somebody else has changed it since.",
                    "%d days were left as they are, because somebody else has changed them since.",
                    done.left,
                )
                % done.left
            )
    up_to_date = command.digest == board.review.inputs.digest
    return board.update(user, workers if up_to_date else None) | {"message": message}


def _board(roster: Roster) -> Board:
    return Board(roster, with_later_leave(roster, cached_review(roster, read_lines(roster))))
