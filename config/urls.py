from django.urls import include, path

urlpatterns = [
    path("", include("rosters.views.urls")),
    path("accounts/", include("allauth.urls")),
    path("api/v1/", include("rosters.api.urls")),
]
