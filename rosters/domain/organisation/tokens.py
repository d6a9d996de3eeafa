"""API tokens and other secrets. They are long and random, so a fast hash is enough."""

import hashlib
import secrets

from rosters.models import ApiToken, User
from rosters.models.accounts import new_feed_key


def new_secret() -> tuple[str, str]:
    """A secret to hand out, and the digest to keep."""
    secret = secrets.token_hex(24)
    return secret, digest_of(secret)


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


def issue_token(*, user: User, name: str = "") -> str:
    token, digest = new_secret()
    ApiToken.objects.create(user=user, name=name, digest=digest)
    return token


def user_of_token(token: str) -> User | None:
    return User.objects.filter(api_tokens__digest=digest_of(token), is_active=True).first()


def revoke_tokens(*, user: User) -> None:
    user.api_tokens.all().delete()


def reset_feed(*, user: User) -> None:
    user.feed_key = new_feed_key()
    user.save(update_fields=["feed_key"])
