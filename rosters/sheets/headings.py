"""Which field a column holds, from its heading and from what stands under it."""

import re

from rosters.sheets.days import parse_day
from rosters.sheets.reading import Cell, Options, Table
from rosters.sheets.words import FIELDS, SKILL, fold, is_tick, key_of, means

TICK = "tick"  # The heading is a skill class, and the cells say who holds it.
# For headings that are not in `FIELDS` word for word. The first that fits counts.
PATTERNS = [
    (field, re.compile(rf"\b(?:{pattern})\b"))
    for field, pattern in (
        (
            "",
            "manager|supervisor|emergency|kin|birth|department|team name|by|hours|annual|rota|list",
        ),
        ("first_name", "first name|given name|forename"),
        ("last_name", "last name|family name|surname|apellidos?(?<!nombre y apellidos)"),
        ("email", "e ?mail"),
        ("name", "name|nom|nombre|nume"),
        ("mark", "approved|approval|estado|genehmigt"),
        ("first", "first day|start|starts|from|von|erster|beginn|debut|inicio|incep\\w+"),
        ("last", "last day|end|ends|until|bis|letzter|ende|fin|sfarsit\\w*|incheier\\w+"),
        ("days_off", "days? off|rest days"),
        ("work_days", "(?:working|work|contracted) days|days (?:per|a|each) week"),
        ("classes", "roles?|skills?|qualifications?|fonction|categoria"),
    )
]
# A label made of these words alone means the demand for everyone.
GENERAL = {
    *("staff", "people", "workers", "employees", "persons", "personnel", "personal", "all"),
    *("total", "on", "duty", "of", "number", "no", "per", "day", "min", "minimum", "needed"),
    *("required", "necesario", "necesar", "effectif", "requis", "mindestbesetzung", "besetzung"),
    *("personalbedarf", "cover", "head", "count"),
}


def field_of(heading: str) -> str:
    bare = re.sub(r"[(\[].*?[)\]]", "", heading)
    if field := FIELDS.get(key_of(heading)) or FIELDS.get(key_of(bare)):
        return field
    words = fold(bare)
    if not words or words.count(" ") > 4 or re.search(r"\d", words):
        return ""
    if set(words.split()) <= GENERAL and words not in ("total", "all", "on duty", "no", "on", "of"):
        return "min"
    return next((field for field, pattern in PATTERNS if pattern.search(words)), "")


def fields_of(headings: list[Cell], options: Options) -> list[str]:
    return [options.columns.get(fold(cell.raw), field_of(cell.raw)) for cell in headings]


def fields_over(headings: list[Cell], body: Table, options: Options) -> list[str]:
    """As `fields_of`, corrected where the cells below belie a heading."""
    fields = fields_of(headings, options)
    for number, heading in enumerate(headings):
        cells = [row[number] for row in body[:20] if row[number].raw]
        if cells and fold(heading.raw) not in options.columns:
            fields[number] = _corrected(fields[number], heading.raw, cells, fields)
    return fields


def _corrected(field: str, heading: str, cells: list[Cell], fields: list[str]) -> str:
    dates = 2 * sum(bool(parse_day(cell)) for cell in cells) > len(cells)
    digits = 2 * sum(bool(re.search(r"\d", cell.raw)) for cell in cells) > len(cells)
    ticks = all(is_tick(cell.raw) or means(cell.raw, "no") or not fold(cell.raw) for cell in cells)
    if field == "name" and digits and fields.count("name") > 1:
        return "staff_number"
    if fold(heading) in ("first", "last") and not digits:
        return f"{field}_name"
    if field in ("first", "last") and not (dates or FIELDS.get(key_of(heading))):
        return ""
    return TICK if ticks and not field and SKILL.search(fold(heading)) else field
