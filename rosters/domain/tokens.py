"""API tokens. They are long and random, so a fast hash is enough."""

import hashlib
import secrets

from rosters.models import ApiToken, User


def issue_token(*, user: User) -> str:
    token = secrets.token_hex(24)
    ApiToken.objects.create(user=user, digest=_digest(token))
    return token


def user_of_token(token: str) -> User | None:
    return User.objects.filter(api_tokens__digest=_digest(token), is_active=True).first()


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
