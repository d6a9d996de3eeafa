"""The answers that the preview of an import takes."""

import pytest

from rosters.models import Roster, Shift, Worker
from tests.support.world import day

DAYS = ",".join(str(day(n)) for n in range(7))
ROTA = f"Name,{DAYS}\nAna,E,E,L,L,E,off,off\nBo,off,off,E,E,L,L,L"


@pytest.fixture
def preview(world):
    def upload(text):
        browser = world.browser()
        url = browser.post(f"/teams/{world.team.pk}/sheets/", {"pasted": text}).url
        return lambda **answers: browser.post(url, answers)

    return upload


def test_a_doubt_must_be_ticked_before_anything_is_imported(preview):
    answer = preview(f"Rota for May 2030\n{ROTA}")
    page = answer(confirm="")
    [doubt] = page.context["reading"].suspicions
    assert ('name="confirm"' in page.text, Roster.objects.exists()) == (False, False)
    assert answer(confirm="", accepted=[doubt]).status_code == 302
    assert Roster.objects.exists()


def test_bad_times_are_named_and_import_nothing(preview):
    answer = preview(ROTA)
    for slip, cause in (({"times:e": "soon"}, "“soon” should be"), ({"break:e": "x"}, "the break")):
        page = answer(confirm="", **{"times:e": "6-14"} | slip)
        assert (cause in page.text, Shift.objects.exists()) == (True, False)
    answer(confirm="", **{"times:e": "6-14", "break:e": "20"})
    assert Shift.objects.get(code="E").minutes == 460


def test_a_row_that_is_unticked_is_left_out_then_and_later(preview):
    preview(ROTA)(confirm="", **{"was:Ana": "on", "person:Ana": "on", "was:Bo": "on"})
    assert [worker.name for worker in Worker.objects.all()] == ["Ana"]
    assert preview(ROTA)().context["reading"].people == {"Ana": True, "Bo": False}


def test_a_guess_that_is_sent_back_is_no_answer(preview, world):
    preview(ROTA)(confirm="", **{"mark:e": "?", "mark:l": "work", "column:Name": "?"})
    world.team.refresh_from_db()
    known = world.team.import_answers
    assert (known["marks"], known["columns"]) == ({"l": "work"}, {})


def test_a_sheets_text_stays_text(preview):
    page = preview(f'Name,{DAYS}\n<i>Ana,E,<b>x"y,E,E,E,off,off')()
    assert ("<i>Ana" in page.text, "<b>x" in page.text) == (False, False)
    assert "&lt;i&gt;Ana" in page.text
