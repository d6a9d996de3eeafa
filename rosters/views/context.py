"""What the frame of every page needs."""

from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest

from rosters.display.site.manual import help_url
from rosters.views.base import route_of


def frame(request: HttpRequest) -> dict[str, Any]:
    return {
        "sends_mail": settings.SENDS_MAIL,
        "help_url": help_url(route_of(request)),
        "is_only_here": urlsplit(settings.SITE_URL).hostname in ("127.0.0.1", "::1", "localhost"),
    }
