"""The address that a health check asks."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from rosters.domain.common.health import database_fault


@login_not_required
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    if fault := database_fault():
        return JsonResponse({"status": fault}, status=503)
    return JsonResponse({"status": "ok"})
