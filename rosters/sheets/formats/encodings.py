"""From bytes to text. Only a file that is not Unicode needs a guess."""

import codecs
import re

from charset_normalizer import from_bytes
from django.utils.translation import gettext as _

from rosters.sheets.reading import Reading, SheetError

MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
LATIN = ("cp1252", "cp1250", "cp1254", "cp1257", "iso8859_2", "iso8859_16", "mac_roman", "cp850")
OTHER = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "big5"]
# The letters beyond ASCII that each language writes. A word keeps to one language.
ALPHABETS = [
    *("äöüß", "àâçéèêëîïôùûüœ", "áéíóúñüïªº", "áàâãçéêíóôõú", "àèéìòù", "æøåé", "åäöé", "ăâîșțşţ"),
    *("áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "çğıİöşü"),
    *("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž", "áðéíóúýþæö"),
]
PUNCTUATION = "\u00a0–—’‘“”„€£°·•…"
SAMPLE = 200_000


def decode(data: bytes, chosen: str, reading: Reading) -> str:
    encoding = chosen or _marked(data) or "utf-8"
    try:
        return data.decode(encoding)
    except LookupError:
        raise SheetError(_("There is no encoding named %s.") % chosen, "encoding") from None
    except ValueError as error:
        lenient = data.decode("utf-8", errors="ignore")
        if not chosen and sum(not c.isascii() for c in lenient) > len(data) - len(lenient.encode()):
            row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            message = _("Row %(row)d holds a byte that is not UTF-8, as the rest of the file is.")
            raise SheetError(message % {"row": row}, "encoding") from None
        if chosen or _marked(data) or not (encoding := _guess(data[:SAMPLE])):
            message = _("This file’s text cannot be read. Save it as CSV UTF-8, or as a workbook.")
            raise SheetError(message, "encoding") from None
    text = data.decode(encoding, errors="replace")
    message = _("The file does not name its encoding. It was read as %(name)s: check %(words)s.")
    reading.note(message % {"name": encoding, "words": ", ".join(_foreign_words(text)[:5])})
    return text


def _marked(data: bytes) -> str | None:
    for mark, encoding in MARKED:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 5 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guess(data: bytes) -> str:
    words = re.findall(rb"[A-Za-z\x80-\xff]*[\x80-\xff][A-Za-z\x80-\xff]*", data)
    # Statistics fail on a list of names, so the Latin code pages are judged by spelling.
    oddity = {name: _oddity(data.decode(name, errors="replace")) for name in LATIN}
    latin = min(LATIN, key=oddity.__getitem__)
    whole_words = sum(len(word) > 2 and min(word) > 127 for word in words)
    if 2 * whole_words > len(words) or oddity[latin] > 1.5 * len(set(words)):
        best = from_bytes(data, cp_isolation=OTHER).best()
        return best.encoding if best else ""
    return latin


def _oddity(text: str) -> float:
    oddity = 0.0
    for word in _foreign_words(text):
        letters = {letter.lower() for letter in word if not letter.isascii()} - set(PUNCTUATION)
        oddity += not any(
            letters <= set(alphabet.lower()) | {"İ".lower()} for alphabet in ALPHABETS
        )
        inner = word[1:]
        oddity += not word.isupper() and any(c.isupper() and not c.isascii() for c in inner)
        oddity += sum(not letter.isalpha() for letter in letters)
        oddity += 0.5 * bool(re.search(r"^è[a-z]|[^\W\d][^\w\s’–][^\W\d]|[þð]", word.lower()))
    return oddity


def _foreign_words(text: str) -> list[str]:
    words = re.findall(r"[A-Za-z\x80-\U0010ffff]+", text)
    return list(dict.fromkeys(word for word in words if not word.isascii()))
