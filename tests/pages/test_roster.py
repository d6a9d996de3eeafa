"""What a roster's page says of it, and how it prints."""

import re

from rosters.display.roster.grid import Grid
from rosters.display.roster.summary import Summary
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import review_of
from rosters.models import Demand
from tests.support.world import day


def summary(roster):
    return Summary(roster, review_of(roster))


def tiles(roster):
    return {
        tile.name: f"{tile.label}: {tile.figure}. {tile.note}".strip()
        for tile in summary(roster).tiles()
    }


def test_the_print_layout_repeats_names_and_dates_for_each_few_weeks(world, ana):
    roster = world.roster(weeks=8, lines={ana: "WWWWWOO" * 8})
    sheets = world.browser().get(f"/rosters/{roster.pk}/print/").text.split('class="sheet"')[1:]
    assert [(sheet.count("data-date"), "Ana" in sheet) for sheet in sheets] == [(28, True)] * 2


def test_runs_of_work_are_counted_from_the_roster_before(world):
    ana = world.worker()
    world.publish(world.roster(lines={ana: "WOOWWWW"}))
    roster = world.roster(7, lines={ana: "WWOOWWW"})
    assert tiles(roster)["runs"] == "Longest stretch: 6 days. Ana"


def test_a_weekend_that_two_rosters_share_is_counted_once(world):
    world.change(world.company, week_start=6)
    ana, bo = world.worker("Ana"), world.worker("Bo")
    first = world.publish(world.roster(6, lines={ana: "OOWWWWW", bo: "OWWWWWO"}))
    second = world.roster(13, lines={ana: "OOWWWWW", bo: "OWWWWWO"})
    assert tiles(first)["weekends"] == "Weekends worked, out of 1: 0 each."
    assert tiles(second)["weekends"].startswith("Weekends worked, out of 1: 0 to 1 each.")


def test_uneven_weekends_that_make_up_for_earlier_ones_say_so(world):
    ana, bo = world.worker("Ana"), world.worker("Bo")
    world.publish(world.roster(lines={ana: "OOWWWWW", bo: "WWWWWOO"}))
    text = tiles(world.roster(7, lines={ana: "WWWWWOO", bo: "OOWWWWW"}))["weekends"]
    assert text == (
        "Weekends worked, out of 1: 0 to 1 each. Counting earlier rosters, they are shared evenly"
    )


def test_a_limit_that_keeps_weekends_uneven_is_named(world):
    ana, bo = world.worker("Ana"), world.worker("Bo")
    roster = world.roster(weeks=3, lines={ana: "OOWWWWW" * 3, bo: "WWWWWOO" * 3})
    assert "some people work every weekend" in world.browser().get(f"/rosters/{roster.pk}/").text
    world.change(world.rules, max_work_run=7)
    assert not summary(roster).slow_to_share_weekends


def test_days_that_are_short_alike_share_an_entry(world):
    world.demand([1, 1, 1, 1, 2, 0, 0])
    roster = world.roster(lines={world.worker(days_off=5): "OOOOOWW"})
    assert [(entry.place, entry.what) for entry in summary(roster).breaches()] == [
        ("Everyone, Mon 1 Jan – Thu 4 Jan", "0 at work; at least 1 needed"),
        ("Everyone, Fri 5 Jan", "0 at work; at least 2 needed"),
    ]


def test_leave_on_a_day_when_the_whole_class_must_work_is_pointed_out(world):
    ana, bo = world.worker("Ana", ["release"]), world.worker("Bo")
    Demand.objects.create(
        team=world.team, skill_class=world.skill("release"), weekday=3, everyone=True
    )
    for worker in (ana, bo):
        world.request(worker, 2, 3)
    roster = world.roster(blank=True)
    assert summary(roster).missed() == "Ana is away on Thu 4 Jan, when all must work."


def test_the_legend_explains_only_what_is_in_the_grid(world):
    ana = world.worker()
    roster = world.roster(lines={ana: "WWWWWOO"}, pins={ana: [0]})
    assert Grid(review_of(roster), day(0)).in_use() == {"pinned"}
    world.request(ana, 1)
    assert Grid(review_of(roster), day(0)).in_use() == {"pinned", "leave", "breach"}


def test_the_summary_names_who_has_it_worst_across_the_join(world):
    ana, bo = world.worker("Ana"), world.worker("Bo")
    world.publish(world.roster(weeks=6, lines={ana: "OOWWWWW" * 6, bo: "WWWWWOO" * 6}))
    found = tiles(world.roster(42, lines={ana: "OOWWWWW", bo: "OWWWWWW"}))
    assert found["streak"] == "Most weekends in a row: 7. Ana"
    assert found["runs"] == "Longest stretch: 6 days. Bo"
    assert found["weekends"].endswith("counting earlier rosters: Ana")


def test_each_row_has_its_totals_also_after_an_edit(world, ana):
    world.company.holidays.create(date=day(2), name="Feast")
    roster = world.roster(weeks=2, lines={ana: "OOWWWWW" + "OWWWOOO"})
    client, url = world.browser(), f"/rosters/{roster.pk}/"
    assert re.findall(r'class="total">(\d+)', client.get(url).text) == ["8", "5", "2", "1"]
    cells = [{"worker": ana.pk, "date": day(7), "off": False}]
    edit = {"action": "edit", "revision": 0, "digest": inputs_of(roster).digest, "cells": cells}
    row = client.post(f"{url}change/", edit, "application/json").json()["rows"][str(ana.pk)]
    assert re.findall(r'class="total">(\d+)', row) == ["9", "9", "2", "1"]
