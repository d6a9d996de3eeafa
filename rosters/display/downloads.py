from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from rosters.sheets.writing import CONTENT_TYPES, WRITERS, Sheet


def download(sheet: Sheet, what: str, ending: str) -> HttpResponse:
    name = f"{slugify(f'{sheet.title} {what}', allow_unicode=True)}.{ending}"
    headers = {"Content-Disposition": content_disposition_header(True, name) or ""}
    return HttpResponse(WRITERS[ending](sheet), CONTENT_TYPES[ending], headers=headers)
