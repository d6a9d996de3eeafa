"""The page that says why there is no roster shows each conflict as a group."""

import pytest
from django.urls import reverse


def page_with(world, conflicts):
    """Each conflict is a day that needs two people, and a rule of the only worker."""
    ana = world.worker()
    world.demand([2, 0, 0, 0, 0, 0, 0])
    job = world.plan(world.roster(weeks=5))
    demand = {"rule": "min", "workers": [], "class": None, "limit": [2], "supply": 1}
    run = {"rule": "max_work_run", "workers": [str(ana.pk)], "days": [], "limit": [6]}
    reasons = [demand | {"days": [day]} | number for day, number in enumerate(conflicts)]
    reasons += [run | number for number in conflicts]
    world.change(job, result=job.result | {"reasons": reasons})
    return world.browser().get(reverse("roster", args=[job.roster_id])).text


@pytest.mark.parametrize("number", [{}, {"conflict": 0}])
def test_a_single_conflict_is_a_plain_list(world, number):
    page = page_with(world, [number])
    assert "These rules cannot all be met at once" in page
    assert (page.count('class="plain reasons"'), "separate thing" in page) == (1, False)


@pytest.mark.parametrize(("count", "is_folded"), [(3, False), (30, True)])
def test_each_conflict_is_a_group_and_a_long_list_is_folded(world, count, is_folded):
    page = page_with(world, [{"conflict": number} for number in range(count)])
    assert f"{count} separate things stand in the way" in page
    groups = [part.partition("</ul>")[0] for part in page.split('class="plain reasons"')[1:]]
    contents = [(each.count("needs 2 people"), each.count("6 days in a row")) for each in groups]
    assert contents == [(1, 1)] * count
    assert (f"Show {count - 3} more" in page) == is_folded
