"""Signing in with an API token."""

from django.utils.translation import gettext as _
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed

from rosters.domain.organisation.tokens import user_of_token
from rosters.models import User


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, None]:
        if (user := user_of_token(key)) is None:
            raise AuthenticationFailed(_("This token is not valid."))
        return user, None
