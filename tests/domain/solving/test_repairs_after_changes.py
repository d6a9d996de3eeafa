"""Repairs after late leave, a move to another team, or a change to the next roster."""

from rosters.domain.solving import repairs
from rosters.models import Job
from tests.support.actions import mended
from tests.support.world import day, lines


def test_leave_that_is_entered_late_is_not_given_again(world, published, set_today):
    set_today(2)
    world.request(world.ana, 0, 1)
    assert lines(mended(world, published))[world.ana][2:] == "WWWOO"


def test_leave_after_a_move_repairs_the_former_teams_roster(world, published, desk):
    world.demand([1] * 7)
    world.change(world.ana, team=desk)
    theirs = world.member("desk", [desk], is_scheduler=True)
    form = {"worker": world.ana.pk, "kind": "leave", "first_day": day(0)}
    answer = world.browser(theirs).post(f"/teams/{desk.pk}/requests/", form, follow=True)
    assert (answer.status_code, Job.objects.get().roster.replaces) == (200, published)


def test_a_repair_follows_on_from_its_neighbours_once_that_is_published(world, published):
    later = world.publish(world.roster(7, lines=lines(published)))
    first, second = map(
        world.run, repairs.repair_around(world.request(world.ana, 4, 7), by=world.owner)
    )
    world.publish(repairs.accept_repair(job=first, by=world.owner))
    renewed = world.run(second.roster.jobs.first())
    assert repairs.accept_repair(job=renewed, by=world.owner).replaces == later
