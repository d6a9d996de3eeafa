"""An imported rota beside Restday's plan of it."""

import re

import pytest

from rosters.domain.solving.import_comparison import both_reviews
from rosters.models import Job
from tests.support.sheets import load, rota
from tests.support.world import lines


@pytest.mark.parametrize("limit", [6, 2])
def test_restday_plans_the_same_head_counts_with_longer_breaks(world, limit):
    world.change(world.rules, max_work_run=limit)
    roster = load(world, rota(Ana="OWOWWWW" * 2, Bo="WOWOWWW" * 2, Cy="WWWWOWO" * 2)).roster
    before, after = both_reviews(world.run(Job.objects.get()))
    assert after.covers[0].counts == before.covers[0].counts
    assert after.break_lengths[1] < before.break_lengths[1] == 10
    world.browser().post(f"/rosters/{roster.pk}/imported/")
    assert {w.pk: days for w, days in lines(roster).items()} == {
        pk: line.days for pk, line in after.lines.items()
    }


def test_a_program_can_take_restdays_plan_of_an_import(world):
    roster = load(world, rota(Ana="OWOWWWW", Bo="WOWOWWW")).roster
    before, job = lines(roster), world.run(Job.objects.get())
    assert world.api().post(f"/api/v1/jobs/{job.pk}/accept/").status_code == 200
    assert lines(roster) != before


def test_each_row_of_the_comparison_marks_its_winner(world):
    roster = load(world, rota(Ana="WWWWWOO" * 2, Bo="OOWWWWW" * 2)).roster
    plan = dict(
        zip(
            map(str, roster.lines.values_list("worker", flat=True)),
            ["WOWWOWW" * 2] * 2,
            strict=True,
        )
    )
    world.change(roster.jobs.get(), state="done", result={"lines": plan})
    page = world.browser().get(f"/rosters/{roster.pk}/imported/").text
    rows = re.findall(r'(?s)<td>([^<]+)</td>\s*<td class="(.*?)">.*?<td class="(.*?)">', page)
    winners = {label[:7]: ["better" in cell for cell in cells] for label, *cells in rows}
    assert (winners["Single "], winners["Longest"]) == ([True, False], [False, True])
    assert winners["Most we"] == [False, False]


def test_the_comparison_says_when_leave_has_changed_since(world):
    roster = load(world, rota(Ana="WWWWWOO" * 2, Bo="OOWWWWW" * 2)).roster
    world.run(roster.jobs.get())
    browser, url = world.browser(), f"/rosters/{roster.pk}/imported/"
    assert "have changed since" not in browser.get(url).text
    world.request(world.team.workers.first(), 0)
    assert "have changed since" in browser.get(url).text
