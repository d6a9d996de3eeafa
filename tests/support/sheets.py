"""Writing small sheets, and importing them."""

from rosters.domain.exchange.importing.imports import import_sheet
from rosters.sheets.reading import Options
from tests.support.world import day

STAFF_LIST = "Name,Skills,Days off\nȘtefan Țurcanu,îngrijire,2\nLucie Černá,,3\nJörg Weiß,senior,2"


def load(world, content, team=None, options=None, **how):
    content = content.encode() if isinstance(content, str) else content
    how = {"preview": False, "options": options or Options()} | how
    return import_sheet(team=team or world.team, content=content, by=world.owner, **how)[1]


def rota(start=0, **people):
    length = len(next(iter(people.values())))
    words = {"W": "E", "O": "off", "L": "A/L", "X": "X"}
    rows = [["Name", *(str(day(start + offset)) for offset in range(length))]]
    return "\n".join(
        map(",".join, rows + [[n, *map(words.get, days)] for n, days in people.items()])
    )


def leave_list(*entries):
    rows = (f'"{name}",{day(first)},{day(last)}' for name, first, last in entries)
    return "\n".join(["Name,From,To", *rows])
