"""The top level of the site's addresses."""

from django.urls import include, path
from django.views.generic import RedirectView

import rosters.converters  # noqa: F401

handler500 = "rosters.views.refusals.server_error"

urlpatterns = [
    path("", include("rosters.views.urls")),
    # A login's email is who the person is to invitations and to OpenID Connect, so it is fixed.
    path("accounts/email/", RedirectView.as_view(pattern_name="account")),
    path("accounts/3rdparty/", RedirectView.as_view(pattern_name="account")),
    path("accounts/", include("allauth.urls")),
    path("api/v1/", include("rosters.api.urls")),
]
