"""A care home on three shifts, from an empty installation to a stand-in's phone."""

import re
from collections import Counter
from datetime import UTC, date, datetime, timedelta

from playwright.sync_api import expect

from rosters.period import Period
from tests.browser.pages import assert_accessible, cell, set_up, shift_grid
from tests.support.server import running

# Hours a week, and how many nurses and carers have them.
CONTRACTS = {"37.5": (5, 7), "30": (2, 4), "22.5": (1, 3)}
NEEDED = {"Early": 5, "Late": 4, "Night": 2}
HOURS = {"E": 7.5, "L": 7.5, "N": 9, ".": 0}


def add_staff(page):
    """All at once and on full time. The table then gives them their contracts and their class."""
    staff = [
        (hours, title)
        for hours, numbers in CONTRACTS.items()
        for title, number in zip(("Nurse", "Carer"), numbers, strict=True)
        for _ in range(number)
    ]
    contracts = {f"{title} {n:02}": hours for n, (hours, title) in enumerate(staff)}
    page.get_by_label("Names").fill("\n".join(contracts))
    page.get_by_label("Hours a week").fill("37.5")
    page.get_by_label("Skill classes").fill("Nurse")
    page.get_by_role("button", name="Add", exact=True).click()
    page.get_by_role("link", name="Edit in a table").click()

    def select(is_selected):
        page.get_by_label("Select everyone").check()
        page.get_by_label("Select everyone").uncheck()
        for name in filter(is_selected, contracts):
            page.get_by_label(f"Select {name}").check()

    for hours in ("30", "22.5"):
        select(lambda name, hours=hours: contracts[name] == hours)
        page.get_by_label("Selected people: Hours a week").fill(hours)
    select(lambda name: name.startswith("Carer"))
    page.locator(".for-selected").get_by_label("Nurse").uncheck()
    assert_accessible(page)
    page.get_by_role("button", name="Save").first.click()
    expect(page.get_by_text("Changed 17 people.")).to_be_visible()
    return contracts


def check_plan(planned, contracts, month):
    for number in range(month.days):
        everyone = Counter(line[number] for line in planned.values())
        nurses = Counter(line[number] for name, line in planned.items() if "Nurse" in name)
        assert all(
            everyone[shift[0]] >= least and nurses[shift[0]] for shift, least in NEEDED.items()
        )
    for name, line in planned.items():
        assert not re.search(r"LE|N[EL]|N\.[ELN]|NNNN", line), name
        assert abs(sum(map(HOURS.get, line)) - float(contracts[name]) * month.days / 7) <= 9


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+v")


def edit_and_undo(page, planned):
    one, other = [*planned][:2]
    saved = page.locator("#saving")
    cell(page, one, 3).click()
    page.keyboard.press("Shift+ArrowRight")
    page.keyboard.press("l")
    cell(page, one, 5).click()
    page.keyboard.press("e")
    expect(page.locator("#breaches")).to_contain_text(
        "9 h of rest between shifts; at least 11 h needed"
    )
    assert shift_grid(page)[one][3:6] == "LLE"

    cell(page, one, 10).click()
    paste(page, "N\tdentist")
    expect(page.locator("#trouble")).to_contain_text("Row 1, column 2 has “dentist”")
    paste(page, "n\tNight\tAL\r\nOff\tE\tL\r\n")
    expect(page.locator("#trouble")).to_contain_text("“AL” was pasted as a day off")
    expect(cell(page, other, 12)).to_have_attribute("aria-label", re.compile("Late.*Pinned"))
    expect(saved).to_have_text("Saved")
    assert [shift_grid(page)[name][10:13] for name in (one, other)] == ["NN.", ".EL"]
    assert_accessible(page)

    cell(page, one, 20).click()
    for key in ("l", "Tab", "o", "Enter", "n", "Tab", "a", "l"):
        page.keyboard.press(key)
    expect(page.locator("#trouble")).to_contain_text("“AL” is not a shift code")
    expect(saved).to_have_text("Saved")
    typed = shift_grid(page)
    assert (typed[one][20:22], typed[other][21]) == ("L.", "N")
    expect(cell(page, other, 22)).not_to_have_attribute("data-pinned", "")
    for _ in range(6):
        page.keyboard.press("Control+z")
    expect(page.locator("#grid [data-pinned]")).to_have_count(0)
    assert shift_grid(page) == planned
    # An edit that stays: what is planned for this day, pinned.
    cell(page, one, number := planned[one].index(code := planned[one].strip(".")[0])).click()
    page.locator(".shift-keys").get_by_role("button", name=f"{code}:").click()
    expect(cell(page, one, number)).to_have_attribute("data-pinned", "")


def test_she_plans_edits_publishes_and_repairs_a_sick_night(new_page, tmp_path):
    with running("serve", tmp_path / "data") as server:
        page = new_page(
            timezone_id="Europe/London", permissions=["clipboard-read", "clipboard-write"]
        )
        page.on("dialog", lambda dialog: dialog.accept())
        set_up(page, server, by_month=True)
        page.get_by_role("link", name="Set up shifts").click()
        assert_accessible(page)
        page.get_by_role("button", name="Early, late and night").click()
        page.get_by_role("link", name="Next: the people").click()
        contracts = add_staff(page)
        assert len(contracts) == 22

        page.get_by_role("link", name="Next: the demand").click()
        for shift, least in NEEDED.items():
            page.get_by_label(f"{shift}, Everyone, Monday: at least").fill(str(least))
            page.get_by_label(f"{shift}, Nurse, Monday: at least").fill("1")
        expect(page.locator("#capacity")).to_contain_text("598.5 needed, 720 in the contracts")
        expect(page.locator("#capacity")).to_contain_text(
            "Nurse: covered. Hours a week: 168 needed"
        )
        page.get_by_role("button", name="Save").click()

        # February has no change of the clocks, which could forbid more than is checked here.
        month = Period.month_of(date(datetime.now(UTC).year + 2, 2, 1))
        page.get_by_label("First day").fill(str(month.start))
        page.get_by_role("button", name="Plan", exact=True).click()
        expect(page.locator("#grid")).to_be_visible(timeout=120_000)
        check_plan(planned := shift_grid(page), contracts, month)
        expect(page.locator("#grid tfoot tr").last).to_be_in_viewport()
        edit_and_undo(page, planned)
        page.get_by_role("button", name="Publish").click()
        expect(page.get_by_text("Published. Those with a login")).to_be_visible()

        nights = [(name, line.find("N", 7)) for name, line in planned.items() if "Nurse" in name]
        sick, night = next(each for each in nights if each[1] > 0)
        when = month.start + timedelta(night)
        page.get_by_role("link", name="Someone is away").click()
        page.get_by_label("Person").select_option(label=sick)
        page.get_by_label("First day").fill(str(when))
        page.get_by_role("button", name="Save, and find cover").click()
        page.get_by_role("button", name="Find a repair").click()
        page.get_by_role("button", name="Approve and publish").click(timeout=120_000)
        expect(page.get_by_text("Published. Those with a login")).to_be_visible()
        repaired = shift_grid(page)
        on_night = [name for name, line in repaired.items() if line[night] == "N"]
        assert (sick in on_night, any("Nurse" in name for name in on_night)) == (False, True)
        stand_in = next(name for name in on_night if planned[name][night] != "N")

        page.get_by_role("link", name="By shift").click()
        expect(page.locator(".by-shift").first).to_contain_text("21:30–07:30")
        assert_accessible(page)
        page.get_by_role("link", name="All rosters").click()
        page.get_by_role("link", name="People").click()
        page.get_by_role("button", name="Invite them").click()
        link = re.search(
            rf"{stand_in}\s+(http\S+/join/\w+/)", page.locator("textarea").first.input_value()
        )

        phone = new_page(viewport={"width": 375, "height": 667})
        phone.goto(link[1])
        phone.get_by_label("Your email").fill("stand-in@example.com")
        phone.get_by_label("Choose a password").fill("another long password")
        phone.get_by_role("button", name="Join").click()
        expect(phone.get_by_text("Your next shift is in")).to_be_visible()
        own_day = phone.locator(f'.month [data-date="{when}"]')
        expect(own_day.locator(".chip")).to_have_text("N")
        expect(own_day).to_contain_text("Night, 21:30–07:30")
        expect(phone.locator(".key").get_by_text("Night 21:30–07:30")).to_be_visible()
        assert phone.evaluate("document.documentElement.scrollWidth") <= 375
        assert_accessible(phone)
