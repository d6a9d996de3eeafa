"""The manual. It needs no login, since it also explains how to get one."""

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from rosters.display.site.manual import CONTENTS, FIRST_PAGE, manual


@login_not_required
@require_safe
def page(request: HttpRequest, name: str = FIRST_PAGE) -> HttpResponse:
    pages = manual()
    if name not in pages:
        raise Http404
    context = {"page": pages[name], "contents": [pages[each] for each in CONTENTS]}
    return render(request, "rosters/manual.html", context)
