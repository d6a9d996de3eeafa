"""What the frame of every page needs."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest

from rosters.display.site.manual import help_url
from rosters.views.base import route_of


def frame(request: HttpRequest) -> dict[str, Any]:
    return {"sends_mail": settings.SENDS_MAIL, "help_url": help_url(route_of(request))}
