"""Reading settings from the environment. A refusal names the variable, and never its value."""

import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import quote, urlsplit

from django.core.exceptions import ImproperlyConfigured
from environ import Env

# A password may hold anything, so it runs to the last @.
LOGIN = re.compile(r"(?s)(?P<scheme>[\w+.-]+://)(?P<user>[^:/]*):(?P<password>.*)@(?P<rest>.*)")
HOST = r"(\[[^]]*\]|[^:,/?#@]*)(:\d+)?"
AUTHORITY = rf"://([^/?#]*@)?{HOST}(,{HOST})*"
# Unless the URL is whole as it stands, and that @ is in a parameter or in a database's name.
WHOLE = re.compile(rf"[\w+.-]+{AUTHORITY}(/[^/?#]*)?\?\w+=[^#]*|postgres\w*{AUTHORITY}/[^/?#]*")
STARTTLS_PORTS = (25, 587, 2525, 2587)


def text(name: str, default: str = "") -> str:
    """`$OTHER` stands for that variable, if there is one. Any other `$` is just a character."""
    value = os.environ.get(name, "")
    if value.startswith("$") and value[1:] in os.environ:
        value = os.environ[value[1:]]
    return value or default


def required(name: str) -> str:
    if not (value := text(name)):
        raise ImproperlyConfigured(f"{name} must be set")
    return value


def number(name: str, default: int) -> int:
    with refusing(name, "a whole number"):
        return int(text(name, str(default)))


def flag(name: str) -> bool:
    return bool(Env.parse_value(text(name, "false"), bool))


def words(name: str) -> list[str]:
    return [word for part in text(name).split(",") if (word := part.strip())]


def site_url(name: str, default: str) -> str:
    with refusing(name, "like https://host[:port]"):
        parts = urlsplit(url := text(name, default).strip().rstrip("/"))
        rest = parts.path or parts.query or parts.fragment or parts.password
        if parts.scheme not in ("http", "https") or not parts.hostname or rest or parts.port == 0:
            raise ValueError
    return url


def database(name: str) -> dict[str, Any]:
    with refusing(name, "like postgres://user:password@host:port/database"):
        settings: dict[str, Any] = Env.db_url_config(_url(name))
        if "." not in settings["ENGINE"]:
            raise ValueError
    return settings


def broker(name: str) -> str:
    with refusing(name, "like redis://:password@host:port/0"):
        url = _url(name)
        # Celery takes several, with semicolons between.
        if any("://" not in each or urlsplit(each).port == 0 for each in url.split(";")):
            raise ValueError
    return url


def mail(name: str) -> dict[str, Any]:
    with refusing(name, "like smtp+tls://user:password@host:587"):
        url = _url(name)
        # smtps is TLS from the first byte, but django-environ reads it as STARTTLS.
        if url.startswith("smtps://") and urlsplit(url).port not in STARTTLS_PORTS:
            url = url.replace("smtps", "smtp+ssl", 1)
        settings: dict[str, Any] = Env.email_url_config(url)
    return settings


def rate(name: str, default: str) -> str:
    if not re.fullmatch(r"\d+/[smhd]\w*", value := text(name, default).strip()):
        raise ImproperlyConfigured(f"{name} must be like {default}")
    return value


@contextmanager
def refusing(name: str, shape: str) -> Iterator[None]:
    """The libraries' own errors and warnings quote the value, which may hold a password."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (ImproperlyConfigured, KeyError, ValueError):
        raise ImproperlyConfigured(f"{name} must be {shape}") from None


def _url(name: str) -> str:
    """With its user and password percent-encoded, if they were pasted as they are."""
    url = text(name).strip()
    if ";" in url and url.count("://") > 1:
        return url
    if (parts := LOGIN.fullmatch(url)) is None or WHOLE.fullmatch(url):
        return url
    user, password = (quote(parts[part], safe="%") for part in ("user", "password"))
    return f"{parts['scheme']}{user}:{password}@{parts['rest']}"
