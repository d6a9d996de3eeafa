"""What lets a phone install an employee's pages, and show them with no signal."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.templatetags.static import static
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

ACCENT, PAGE = "#0b7268", "#f5f6f4"  # As in base.css.


@login_not_required
@require_safe
def manifest(request: HttpRequest) -> JsonResponse:
    icons = [
        {
            "src": static(f"rosters/icon-{size}.png"),
            "sizes": f"{size}x{size}",
            "purpose": "any maskable",
        }
        for size in (192, 512)
    ]
    app = {"name": "Restday", "start_url": reverse("home"), "display": "standalone", "icons": icons}
    colours = {"theme_color": ACCENT, "background_color": PAGE}
    return JsonResponse(app | colours, content_type="application/manifest+json")


@login_not_required
@require_safe
@never_cache
def service_worker(request: HttpRequest) -> HttpResponse:
    """A service worker sees only the addresses below its own, so this one stands at the top."""
    script = f'importScripts("{static("rosters/js/service_worker.js")}");'
    return HttpResponse(script, content_type="text/javascript")


@login_not_required
@require_safe
def no_signal(request: HttpRequest) -> HttpResponse:
    """Shown in place of a page of which the phone has no copy. It must name nobody."""
    return render(request, "rosters/me/no_signal.html", {"user": None, "messages": ()})
