"""From a staff list and a rota to a better roster."""

from playwright.sync_api import expect

from tests.browser.pages import assert_accessible, grid, sign_in
from tests.support.world import day

STAFF = "Vorname;Nachname;Schichten\r\nJörg;Weiß;5\r\nRenée;Köhler;5\r\nOmar;Haddad;5\r\n"
ROTA = {"J. Weiß": "XEXEEEE" * 2, "Renée Köhler": "EXEXEEE" * 2, "Omar Haddad": "EEEEXEX" * 2}
WELSH = ["Llun", "Mawrth", "Mercher", "Iau", "Gwener", "Sadwrn", "Sul"]


def test_an_imported_rota_is_planned_better(new_page, demo):
    team = demo.api("teams", {"name": "Bakery"})["id"]
    page = sign_in(new_page(), demo)
    page.goto(f"{demo.url}/teams/{team}/sheets/")
    file = {"name": "staff.csv", "mimeType": "text/csv", "buffer": STAFF.encode("cp1252")}
    page.get_by_label("A file").set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("Schichten").select_option(label="Working days a week")
    expect(page.get_by_text("Jörg Weiß (days off a week: 2)")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("link", name="Jörg Weiß")).to_be_visible()

    page.get_by_role("link", name="Import and export").click()
    rows = [
        ["Name", *(f"{day(n):%a %d/%m/%Y}" for n in range(14))],
        *([n, *d] for n, d in ROTA.items()),
    ]
    page.get_by_label("Or paste").fill("\n".join(map("\t".join, rows)))
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("alert")).to_contain_text("does “X” mean off")
    page.locator("[name='mark:x']").select_option(label="Off")
    page.get_by_role("combobox", name="J. Weiß").select_option(index=1)
    expect(page.get_by_text("Draft: 1 Jan – 14 Jan 2091")).to_be_visible()
    page.get_by_role("button", name="Import", exact=True).click()

    singles = page.get_by_role("row", name="Single days off").get_by_role("cell")
    expect(singles.nth(1)).to_have_text("10")
    assert int(singles.nth(2).inner_text()) <= 2
    page.get_by_role("button", name="Use Restday’s plan").click()
    expect(page.get_by_text("All rules kept")).to_be_visible()
    days = grid(page)
    assert [column.count("W") for column in zip(*days.values(), strict=True)] == [
        2,
        2,
        2,
        2,
        2,
        3,
        2,
    ] * 2
    with page.expect_download() as download:
        page.get_by_text("Print and export").click()
        page.get_by_role("link", name="Excel").first.click()
    assert download.value.suggested_filename.endswith("grid.xlsx")


def test_a_sheet_in_an_unknown_language_is_read_by_pointing(new_page, demo):
    def upload(*people):
        rows = [["Amserlen y gegin"], ["Rhif", "Enw", *WELSH, "Cyfanswm"], *people]
        page.goto(f"{demo.url}/teams/{team}/sheets/")
        page.get_by_label("Or paste").fill("\n".join(map("\t".join, rows)))
        page.get_by_role("button", name="Preview").click()

    def answer(action):
        with page.expect_navigation():
            action()

    team = demo.api("teams", {"name": "Cegin"})["id"]
    page = sign_in(new_page(), demo)
    sheet = page.get_by_role("region", name="Your sheet")
    carys = ["1", "Carys Huws", *["7-15"] * 4, "Salwch", "Rhydd", "Rhydd", "32"]
    dewi = ["2", "Dewi Morus", "Rhydd", "Rhydd", *["14-22"] * 5, "40"]
    upload(carys, dewi)
    expect(page.get_by_role("alert")).to_contain_text("Show Restday where to look")
    sheet.get_by_text("Carys Huws").click()
    sheet.get_by_text("Llun").click()
    answer(sheet.get_by_text("7-15").first.click)
    expect(page.get_by_role("alert")).to_contain_text("“Llun” has no date")
    answer(lambda: page.get_by_label("First day").fill(str(day(0))))
    expect(sheet.get_by_title("Needs an answer")).to_have_count(5)
    answer(lambda: page.get_by_label("Rhydd").select_option(label="Off"))
    answer(lambda: page.get_by_label("Salwch").select_option(label="Leave"))
    answer(lambda: page.locator("[name='type:salwch']").select_option(label="Sickness"))
    expect(sheet.get_by_title("Leave")).to_have_text("Salwch")
    expect(sheet.get_by_text("Cyfanswm")).to_have_attribute("title", "Skipped")
    expect(page.get_by_text("Carys Huws: Sickness")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("row", name="Single days off")).to_be_visible()
    shifts = [each for each in demo.api("shifts")["results"] if each["team"] == team]
    assert [(each["code"], each["start"]) for each in shifts] == [
        ("7-15", "07:00"),
        ("14-22", "14:00"),
    ]

    upload(carys, dewi, ["3", "Elin Rhys", *dewi[2:]])  # The next week needs only its date.
    answer(lambda: page.get_by_label("First day").fill(str(day(7))))
    expect(page.get_by_text("Elin Rhys (days off a week: 2; first day")).to_be_visible()
    expect(page.get_by_text("Draft: 8 Jan – 14 Jan 2091")).to_be_visible()


def test_the_apis_docs_need_no_other_host(new_page, demo):
    page, hosts = new_page(), set()
    page.on("request", lambda request: hosts.add(request.url.split("/")[2]))
    page.goto(f"{demo.url}/api/v1/docs/")
    expect(page.get_by_text("/api/v1/demand/", exact=True).first).to_be_visible()
    assert hosts == {demo.url.split("/")[2]}
