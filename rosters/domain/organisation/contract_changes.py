"""A contract changes from a date, and what held before that is kept."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from rosters.domain.calendars.neighbours import published_lines_of
from rosters.domain.common.dates import DAY
from rosters.domain.common.writing import save_all
from rosters.models import FormerContract, Worker
from rosters.models.fields import MOST_DAYS
from rosters.models.staff import load_contracts

TERMS = frozenset(Worker.TERMS)


def keep_former_contracts(workers: Sequence[Worker], holds_from: date | None = None) -> None:
    """Call it before workers of one company are saved with new terms.

    With no date, a new working pattern holds from this week for those who have already worked a
    published roster. Any other change corrects their newest contract from its start.
    """
    changed = [w for w in workers if w.pk and (holds_from or TERMS & {*w.changed_fields()})]
    if not changed:
        return
    company = changed[0].team.company
    this_week = company.start_of_week(company.today())
    lines = published_lines_of([worker.pk for worker in changed])
    have_worked = set(lines.filter(roster__start__lt=this_week).values_list("worker", flat=True))
    for worker in changed:
        worker.forget_derived()  # They may have been read before the lock.
    load_contracts(changed)
    kept, dropped = list[FormerContract](), list[int]()
    for worker in changed:
        former = worker.former
        has_new_pattern = set(Worker.WORKING_PATTERN).intersection(worker.changed_fields())
        is_settled = all(each.last_day + DAY < this_week for each in former)
        is_dated = has_new_pattern and worker.pk in have_worked and is_settled
        first_day = holds_from or (this_week if is_dated else None)
        own = _until(worker, former, first_day - DAY) if first_day else former
        is_first_allowance = worker.as_read["allowance"] is None and company.allowance is None
        if "allowance" in worker.changed_fields() and (is_first_allowance or not first_day):
            _correct_allowance(worker, own)
        kept += own
        dropped += (each.pk for each in former if each not in own)
        worker.forget_derived()
    FormerContract.objects.filter(pk__in=dropped).delete()
    save_all(kept)


def _until(worker: Worker, former: list[FormerContract], last_day: date) -> list[FormerContract]:
    """Their former contracts, if the new one begins after this day."""
    if last_day < worker.employment[0]:
        return []
    earlier = [each for each in former if each.last_day < last_day]
    if replaced := next((each for each in former if each.last_day >= last_day), None):
        replaced.last_day = last_day
    elif TERMS.intersection(worker.changed_fields()):
        terms = {name: worker.as_read[name] for name in TERMS}
        replaced = FormerContract(worker=worker, last_day=last_day, **terms)
    return [*earlier, replaced] if replaced else earlier


def _correct_allowance(worker: Worker, former: list[FormerContract]) -> None:
    """Contracts that had the same number get the new one, in proportion to their working days."""
    for contract in former:
        if contract.allowance != worker.as_read["allowance"]:
            continue
        contract.allowance = worker.allowance
        if worker.allowance is not None and worker.working_days:
            days = Decimal(str(worker.allowance)) * worker.under(contract).working_days
            contract.allowance = min(round(days / worker.working_days, 2), Decimal(MOST_DAYS))
