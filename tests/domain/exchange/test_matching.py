"""Finding the worker whom a row of a sheet means."""

import pytest

from rosters.models import Event, Roster, Worker
from rosters.sheets.reading import Options
from tests.support.sheets import STAFF_LIST, leave_list, load, rota
from tests.support.world import lines


@pytest.mark.parametrize(
    "again",
    [
        STAFF_LIST.encode("cp1252", "replace"),
        STAFF_LIST.translate(str.maketrans("ȘȚČ", "STC")).encode("cp1252"),
    ],
)
def test_the_same_list_saved_as_windows_1252_adds_nobody(world, again):
    load(world, STAFF_LIST)
    events, batch = Event.objects.count(), load(world, again)
    assert (batch.is_ready, batch.added, batch.changed, Event.objects.count()) == (
        True,
        [],
        [],
        events,
    )


def test_workers_match_by_number_then_email_then_name(world):
    by_number = world.worker("Ana Rusu", staff_number="007")
    by_email = world.worker("Bo", email="bo@example.com")
    namesake = world.worker("Cy", staff_number="1")
    load(world, "Name,Staff no,Email\nAna Popa,7,\nRobert,,BO@example.com\nCy,2,")
    names = [Worker.objects.get(pk=each.pk).name for each in (by_number, by_email, namesake)]
    assert (names, Worker.objects.count()) == (["Ana Popa", "Robert", "Cy"], 4)


def test_a_doubtful_match_is_asked_about_and_the_answers_are_remembered(world):
    jorg, sheet = world.worker("Jörg Weiß"), rota(**{"J. Weiß": "WWWWWXX"})
    assert "does “X” mean off" in load(world, sheet).error
    options = Options(marks={"x": "off"})
    (doubt,) = load(world, sheet, options=options).doubts
    assert (doubt.workers, Roster.objects.exists()) == ([jorg], False)
    load(world, sheet, options=options, people={doubt.key: jorg.pk})
    later = load(world, rota(7, **{"J. Weiß": "XXWWWWW"})).roster
    assert lines(later) == {jorg: "OOWWWWW"}


def test_a_leave_list_may_spell_one_person_in_several_ways(world):
    amy = world.worker("Amy Adams")
    text = leave_list(
        ("Amy Adams", 0, 1), ("Adams, Amy", 7, 8), ("A. Adams", 14, 15), ("Zed", 0, 0)
    )
    (doubt,) = load(world, text).doubts
    assert (doubt.name, doubt.workers) == ("A. Adams", [amy])
    batch = load(world, text, people={doubt.key: amy.pk})
    assert (amy.requests.count(), "left out: Zed" in batch.warnings[0]) == (3, True)
