"""The background colours of a workbook's cells, each as "#rrggbb". White counts as none.

Like `workbook`, this runs in the process with the memory cap.
"""

import colorsys
import re
from typing import Any
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from xlrd.formatting import excel_default_palette_b8

STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
FORMAT = "{urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0}"
THEME = ("lt1", "dk1", "lt2", "dk2", *(f"accent{n}" for n in range(1, 7)), "hlink", "folHlink")
PALETTE = ["".join(f"{part:02x}" for part in colour) for colour in excel_default_palette_b8]
PALETTE = PALETTE[:8] + PALETTE  # Excel numbers the first eight twice.
UNKNOWN = "808080"


def of_xlsx(archive: ZipFile) -> list[str]:
    """By the number of the style."""
    if "xl/styles.xml" not in archive.namelist():
        return []
    styles, theme = fromstring(archive.read("xl/styles.xml")), _theme(archive)
    own = [each.get("rgb", UNKNOWN)[-6:] for each in styles.iterfind(".//{*}rgbColor")]
    fills = [_fill(fill, theme, own or PALETTE) for fill in styles.iterfind("{*}fills/{*}fill")]
    numbers = (int(style.get("fillId", 0)) for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return [fills[number] if number < len(fills) else "" for number in numbers]


def of_ods_style(style: Element) -> str:
    looks = style.find(f"{STYLE}table-cell-properties")
    return "" if looks is None else _written(looks.get(f"{FORMAT}background-color", "")[1:])


def of_xls(book: Any) -> list[str]:
    """By the number of the style."""
    grounds = (style.background for style in book.xf_list)
    colours = (g.fill_pattern and book.colour_map.get(g.pattern_colour_index) for g in grounds)
    return [_written(bytes(colour).hex()) if colour else "" for colour in colours]


def _theme(archive: ZipFile) -> list[str]:
    paths = [path for path in archive.namelist() if re.match(r"xl/theme/\w+\.xml", path)]
    if not paths:
        return ["ffffff"]
    scheme = fromstring(archive.read(paths[0]))
    found = (scheme.find(f".//{{*}}clrScheme/{{*}}{name}/*") for name in THEME)
    return [UNKNOWN if e is None else e.get("lastClr") or e.get("val", UNKNOWN) for e in found]


def _fill(fill: Element, theme: list[str], palette: list[str]) -> str:
    colour = fill.find("{*}patternFill[@patternType]/{*}fgColor")
    if colour is None or fill.find("{*}patternFill[@patternType='none']") is not None:
        return ""
    code = colour.get("rgb", "")[-6:]
    if (number := colour.get("theme")) is not None:
        code = dict(enumerate(theme)).get(int(number), UNKNOWN)
    elif (number := colour.get("indexed")) is not None:
        code = dict(enumerate(palette)).get(int(number), "")
    tint = float(colour.get("tint", 0))
    return _written(_tinted(code, tint) if tint and code else code)


def _tinted(code: str, tint: float) -> str:
    """A tint moves the lightness toward white, or below zero toward black."""
    hue, lightness, saturation = colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(code)))
    lightness += tint * (1 - lightness if tint > 0 else lightness)
    parts = colorsys.hls_to_rgb(hue, lightness, saturation)
    return bytes(round(255 * part) for part in parts).hex()


def _written(code: str) -> str:
    is_colour = re.fullmatch(r"[0-9a-f]{6}", code := code.lower()) and code != "ffffff"
    return f"#{code}" if is_colour else ""
