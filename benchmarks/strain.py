"""What the product's rosters are like to work: several periods, planned and published in turn."""

import argparse
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from benchmarks.site import start_empty

if TYPE_CHECKING:
    from rosters.models import Roster, Team, User

MONDAY = date(2091, 1, 1)  # Far ahead, so that no day is in the past.


class Crew(NamedTuple):
    """People by their working days a week, and how many are needed from Monday to Sunday."""

    contracts: Mapping[int, int]
    demand: Sequence[int]
    rules: Mapping[str, int] = {}  # Where they differ from the standard rule set.


CREWS = {
    "21: 16 and 12": Crew({5: 21}, [16] * 5 + [12] * 2),
    "20: 16 and 10": Crew({5: 20}, [16] * 5 + [10] * 2),
    "20: 16 and 10, limit of 3": Crew({5: 20}, [16] * 5 + [10] * 2, {"max_weekend_run": 3}),
    "21: 16 and 12, averaged": Crew({5: 21}, [16] * 5 + [12] * 2, {"averaged": True}),
    "14: 10 every day": Crew({5: 14}, [10] * 7),
    "desk of 20: 14 and 6": Crew({5: 20}, [14] * 5 + [6] * 2),
    "desk of 20: 10 and 6": Crew({5: 20}, [10] * 5 + [6] * 2),
    "shop of 9": Crew({5: 3, 4: 1, 3: 3, 2: 2}, [4, 4, 4, 4, 5, 6, 3]),
    "ward of 24": Crew({5: 14, 4: 4, 3: 4, 2: 2}, [15] * 5 + [11] * 2),
}
OLD, FIRST = "release 1", next(iter(CREWS))
# A team, its priorities, and how many months it plans. With none, it plans weeks.
CASES = [
    *((FIRST, way, 0) for way in (OLD, "longest_breaks", "short_runs")),
    *((name, "balanced", 0) for name in CREWS),
    *((name, "balanced", 12) for name in (FIRST, "ward of 24")),
]
COLUMNS = (
    *("Runs of 6", "Single days off", "Lone working days"),
    *("Most weekends in a row", "Free weekends", "Weekends apart"),
)


def strain(lines: Sequence[str], equals: Sequence[str]) -> list[str]:
    """Lines begin on a Monday. Weekends are compared only between `equals`."""
    work, breaks = (
        [length for line in lines for length in _lengths((x == "O") == off for x in line)]
        for off in (False, True)
    )
    weekends = [_weekends(line) for line in lines]
    worked = [sum(_weekends(line)) for line in equals]
    return [
        _percent(sum(length >= 6 for length in work), len(work)),
        _percent(breaks.count(1), len(breaks)),
        _percent(work.count(1), len(work)),
        str(max(max(_lengths([False, *flags, False]), default=0) for flags in weekends)),
        _percent(sum(flags.count(False) for flags in weekends), sum(map(len, weekends))),
        str(max(worked) - min(worked)),
    ]


def _weekends(line: str) -> list[bool]:
    return [line[day : day + 2] != "OO" for day in range(5, len(line), 7)]


def _lengths(flags: Iterable[bool]) -> list[int]:
    """Of each run of True, but for those at the two ends, which may go on."""
    runs = [(flag, len([*group])) for flag, group in groupby(flags)]
    return [length for flag, length in runs[1:-1] if flag]


def _percent(part: int, whole: int) -> str:
    return f"{round(100 * part / whole)}%"


def add_crew(owner: "User", crew: Crew, **priorities: int) -> "Team":
    from rosters.domain.companies import create_company
    from rosters.models import Company, Demand, Team, Worker

    company = create_company(company=Company(name="Bench", second_person=False), owner=owner)
    team = Team.objects.create(company=company, name="Team", **priorities)
    rules = company.rule_sets.all()[0]
    for field, value in crew.rules.items():
        setattr(rules, field, value)
    rules.save()
    for days, people in crew.contracts.items():
        for number in range(people):
            name = f"{days} days, {number:02}"
            Worker.objects.create(team=team, name=name, days_off=7 - days, rule_set=rules)
    for weekday, least in enumerate(crew.demand):
        Demand.objects.create(team=team, weekday=weekday, least=least)
    return team


def plan_and_publish(team: "Team", start: date, end: date, by: "User") -> "Roster":
    """With the product's own functions and defaults. A roster with a breach is refused."""
    from rosters.domain.drafts.rosters import create_roster
    from rosters.domain.solving.planning import start_plan
    from rosters.domain.solving.runner import run_job
    from rosters.domain.workflow.approval import approve, submit

    roster = create_roster(team=team, start=start, end=end, by=by)
    run_job(start_plan(roster=roster, by=by).pk)
    roster.refresh_from_db()
    submit(roster=roster, revision=roster.revision, by=by)
    return approve(roster=roster, revision=roster.revision, by=by)


def row(owner: "User", name: str, way: str, months: int, *, show: bool) -> str:
    """Four periods of four weeks, or else so many months."""
    from rosters.domain.organisation.priorities import WAYS
    from rosters.models import Team
    from rosters.period import Period

    old = dict.fromkeys(Team.NEWER_PRIORITIES, 0)
    team = add_crew(owner, CREWS[name], **(WAYS[way].priorities if way in WAYS else old))
    start, lines, seconds = MONDAY, dict.fromkeys(team.workers.all(), ""), []
    for _ in range(months or 4):
        period = Period.month_of(start) if months else Period.of_weeks(start, 4)
        roster = plan_and_publish(team, start, period.end, owner)
        seconds += [job.result["seconds"] for job in roster.jobs.all() if job.result]
        for line in roster.lines.all():
            lines[line.worker] += line.days
        start = period.end + timedelta(1)
    weeks = (start - MONDAY).days // 7
    for worker, days in lines.items() if show else ():
        text = " ".join(days[7 * week : 7 * week + 7] for week in range(weeks))
        print(worker.name, text.replace("O", "·"))
    whole = {worker: days[: 7 * weeks] for worker, days in lines.items()}
    for worker, days in whole.items():  # Worked out from the letters, and not by the checker.
        by_week = {days[first : first + 7].count("O") for first in range(0, len(days), 7)}
        assert "W" * 7 not in days, (worker, days)
        assert worker.rule_set.averaged or by_week == {worker.days_off}, (worker, days)
    full_time = [days for worker, days in whole.items() if worker.working_days == 5]
    period_name = f"{months} months" if months else "4 × 4 weeks"
    cells = [name, way, period_name, *strain([*whole.values()], full_time), f"{max(seconds):.1f}"]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--team", choices=CREWS, help="by default, all the rows of the manual")
    parser.add_argument("--way", default="balanced", help=f"a way of Compare, or '{OLD}'")
    parser.add_argument("--months", type=int, default=0, help="plan so many calendar months")
    parser.add_argument("--show", action="store_true", help="print the lines too")
    given = parser.parse_args()
    start_empty()
    from django_scopes import scopes_disabled

    from rosters.models import User

    print(f"| Team | Priorities | Periods | {' | '.join(COLUMNS)} | Slowest plan, s |")
    print("|---|---|---|" + "--:|" * (len(COLUMNS) + 1))
    with scopes_disabled():
        owner = User.objects.create_user("owner@example.com")
        for case in [(given.team, given.way, given.months)] if given.team else CASES:
            print(row(owner, *case, show=given.show), flush=True)


if __name__ == "__main__":
    main()
