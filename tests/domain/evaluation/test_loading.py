"""From stored data to the solver's problem."""

from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.organisation import staff
from rosters.models import Demand
from tests.support.world import day, lines


def test_a_repeating_week_knows_weekdays_but_no_dates(world):
    ana = world.worker(always_off=[2])
    world.request(ana, 0, 4)
    Demand.objects.create(team=world.team, date=day(1), least=9)
    roster = world.planned(repeating=True)
    assert inputs_of(roster).problem.cyclic
    assert lines(roster)[ana] in ("WOOWWWW", "WWOOWWW")


def test_leavers_and_the_archived_are_left_out(world):
    stays, _, archived = world.worker("A"), world.worker("B", last_day=day(-1)), world.worker("C")
    staff.set_archived(worker=archived, archived=True, by=world.owner)
    assert [person.id for person in inputs_of(world.roster()).people] == [stays.pk]
