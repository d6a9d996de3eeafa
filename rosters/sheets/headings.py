"""Which field a column holds, from its heading and from what stands under it."""

import re

from rosters.sheets.days import parse_day
from rosters.sheets.reading import Cell, Options, Table
from rosters.sheets.times import is_clock
from rosters.sheets.words import FIELDS, SKILL, fold, is_tick, key_of, means

TICK = "tick"  # The heading is a skill class, and the cells say who holds it.
# For headings that are not in `FIELDS` word for word. The first that fits counts.
PATTERNS = [
    (field, re.compile(rf"\b(?:{pattern})\b"))
    for field, pattern in (
        ("hours", "(?:contract\\w*|weekly) (?:\\w+ )?(?:hours|hrs)"),
        (
            "hours",
            "(?:hours|hrs) (?:\\w+ )?(?:week|wk|p?w)",
        ),
        ("allowance", "(?:annual|leave|holiday|vacation) (?:\\w+ )?(?:allowance|entitlement)"),
        (
            "",
            "manager|supervisor|emergency|kin|birth|department|team name|by|hours|annual|rota|list",
        ),
        ("first_name", "first name|given name|forename|vorname|prenume|prenom"),
        ("last_name", "last name|family name|surname|nachname|apellidos?(?<!nombre y apellidos)"),
        ("email", "e ?mail"),
        ("", "(?:location|ward|store|site|shop|unit|branch|company|user|shift) name"),
        ("name", "name|nom|nombre|nome|nume(?:le)?"),
        ("mark", "approved|approval|(?:leave|request|absence|holiday) status|estado|genehmigt"),
        (
            "first",
            "first day|starts?|from|von|erster|\\w*beginn|debut|inicio|desde|incep\\w+|de la data",
        ),
        (
            "last",
            "last day|ends?|until|bis|letzter|ende|fin|fim|hasta|sfarsit\\w*|incheier\\w+|pana la",
        ),
        ("days_off_per_month", "(?:days? off|rest days) (?:\\w+ )?month(?:ly)?"),
        ("days_off", "days? off|rest days"),
        ("work_days", "(?:working|work|contracted) days|days (?:per|a|each) week"),
        ("date", "(?:leave|absence|holiday|shift|work) date"),
        ("classes", "roles?|skills?|qualifications?|fonction|categoria"),
    )
]
# As in "Probation end", a first or last day may be that of something else.
OTHER_SPAN = re.compile(
    r"probation|probezeit|essai|prueba|proba\b|visa|permit\b|passport|licen[cs]|certif|registration"
    r"|training|induction|dbs|review|pension|insurance|year"
)
# A label made of these words alone means the demand for everyone.
GENERAL = {
    *("staff", "people", "workers", "employees", "persons", "personnel", "personal", "all"),
    *("total", "on", "duty", "of", "number", "no", "per", "day", "min", "minimum", "needed"),
    *("required", "necesario", "necesar", "effectif", "requis", "mindestbesetzung", "besetzung"),
    *("personalbedarf", "cover", "head", "count"),
}


def field_of(heading: str) -> str:
    if field := _word_for_word(heading):
        # As in "Days off (per month)", where the brackets were left out to find the field.
        return "days_off_per_month" if field == "days_off" and "month" in fold(heading) else field
    words = fold(_bare(heading))
    if not words or words.count(" ") > 4 or re.search(r"\d", words):
        return ""
    if set(words.split()) <= GENERAL and words not in ("total", "all", "on duty", "no", "on", "of"):
        return "min"
    field = next((field for field, pattern in PATTERNS if pattern.search(words)), "")
    return "" if field in ("first", "last") and OTHER_SPAN.search(words) else field


def fields_of(headings: list[Cell], options: Options) -> list[str]:
    return [options.columns.get(fold(cell.raw), field_of(cell.raw)) for cell in headings]


def fields_over(headings: list[Cell], body: Table, options: Options) -> list[str]:
    """As `fields_of`, corrected where the cells below belie a heading."""
    fields = fields_of(headings, options)
    for number, heading in enumerate(headings):
        cells = [row[number] for row in body[:20] if row[number].raw]
        if cells and fold(heading.raw) not in options.columns:
            fields[number] = _corrected(fields[number], heading.raw, cells, fields)
    # Beside "Employee", a heading such as "Partner's name" is not the person's.
    sure = [
        field if _word_for_word(heading.raw) or fold(heading.raw) in options.columns else ""
        for field, heading in zip(fields, headings, strict=True)
    ]
    if "name" in sure or {"first_name", "last_name"} <= {*sure}:
        return [
            kept if field == "name" else field for field, kept in zip(fields, sure, strict=True)
        ]
    return fields


def _corrected(field: str, heading: str, cells: list[Cell], fields: list[str]) -> str:
    dates = 2 * sum(bool(parse_day(cell)) for cell in cells) > len(cells)
    digits = 2 * sum(bool(re.search(r"\d", cell.raw)) for cell in cells) > len(cells)
    ticks = all(is_tick(cell.raw) or means(cell.raw, "no") or not fold(cell.raw) for cell in cells)
    if field == "name" and digits and fields.count("name") > 1:
        return "staff_number"
    if fold(heading) in ("nr", "number") and _counts_the_rows(cells):
        return ""
    clocks = 2 * sum(is_clock(cell.raw) and not parse_day(cell) for cell in cells) > len(cells)
    if field in ("first", "last") and clocks:
        return "start_time" if field == "first" else "end_time"
    if field in ("start_time", "end_time") and not clocks:
        return {"start_time": "first", "end_time": "last"}[field] if dates else ""
    if field == "weekday" and dates and "date" not in fields:
        return "date"
    if fold(heading) == "title" and all(len(cell.raw) < 5 for cell in cells):  # Mr, Mrs, Dr.
        return ""
    if fold(heading) in ("first", "last") and not digits:
        return f"{field}_name"
    if field in ("first", "last") and not (dates or FIELDS.get(key_of(heading))):
        return ""
    return TICK if ticks and not field and SKILL.search(fold(heading)) else field


def _counts_the_rows(cells: list[Cell]) -> bool:
    texts = [cell.text.removesuffix(".") for cell in cells]
    first = int(texts[0]) if re.fullmatch(r"[1-9][0-9]?", texts[0]) else 0
    return texts == [str(first + step) for step in range(len(texts))]


def _word_for_word(heading: str) -> str:
    return FIELDS.get(key_of(heading)) or FIELDS.get(key_of(_bare(heading)), "")


def _bare(heading: str) -> str:
    return re.sub(r"[(\[].*?[)\]]", "", heading)
