"""A sheet as a file to download."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _

from rosters.domain.common.errors import ConflictError
from rosters.sheets.writing import CONTENT_TYPES, MOST_XLSX_ROWS, WRITERS, Sheet


def download(sheet: Sheet, what: str, ending: str) -> HttpResponse:
    if ending == "xlsx" and len(sheet.rows) > MOST_XLSX_ROWS:
        raise ConflictError(_("This has more rows than Excel can hold. Export it as CSV."))
    name = f"{slugify(f'{sheet.title} {what}', allow_unicode=True)}.{ending}"
    headers = {"Content-Disposition": content_disposition_header(True, name) or ""}
    return HttpResponse(WRITERS[ending](sheet), CONTENT_TYPES[ending], headers=headers)
