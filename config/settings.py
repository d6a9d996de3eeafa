"""Settings, from the environment. `docs/operations.md` lists the variables."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
from django.core.exceptions import ImproperlyConfigured

from config import environment as env
from config.data import data_dir, find_solver_cache, secret_key

django_stubs_ext.monkeypatch()  # Lets annotations such as ModelForm[Team] run.

ROOT = Path(__file__).resolve().parent.parent
# A checkout has `templates`, `static` and `docs` beside the app, and an installation inside it.
_is_installed = (ROOT / "rosters" / "templates" / "base.html").exists()
DATA_DIR = data_dir()
find_solver_cache()
SECRET_KEY = env.text("RESTDAY_SECRET_KEY") or secret_key(DATA_DIR)
if len(SECRET_KEY) < 32:
    raise ImproperlyConfigured("RESTDAY_SECRET_KEY must have at least 32 characters")
DEMO = env.flag("RESTDAY_DEMO")  # `restday demo` sets it.
DEBUG = env.flag("RESTDAY_DEBUG")

SITE_URL = env.site_url("RESTDAY_URL", default="http://127.0.0.1:8000")
_site = urlsplit(SITE_URL)
ALLOWED_HOSTS = [
    _site.hostname,
    *("localhost", "127.0.0.1", "[::1]"),
    *env.words("RESTDAY_ALLOWED_HOSTS"),
]
CSRF_TRUSTED_ORIGINS = [SITE_URL]
_https = _site.scheme == "https"
PROXIES = env.number("RESTDAY_PROXIES", default=int(_https))  # Only a proxy can give us TLS.
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _https
SECURE_SSL_HOST = _site.netloc
SECURE_REDIRECT_EXEMPT = ["^healthz$"]
SECURE_HSTS_SECONDS = 365 * 86400 if _https else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _https
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],  # The two-factor QR code.
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
        "object-src": ["'none'"],
    }
}
CACHES = {
    "default": {"BACKEND": "config.cache.SharedCache", "LOCATION": str(DATA_DIR / "limits.sqlite3")}
}
# Python runs one thread at a time, so a second core needs a second process.
WEB_PROCESSES = env.number("RESTDAY_WEB_PROCESSES", default=min(max(os.cpu_count() or 0, 2), 4))
if not 1 <= WEB_PROCESSES <= 64:
    raise ImproperlyConfigured("RESTDAY_WEB_PROCESSES must be from 1 to 64")

INSTALLED_APPS = [
    "rosters",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "rosters.views.middleware.own_language",
    "rosters.views.middleware.company_scope",
    "rosters.views.refusals.RefusalMiddleware",
    "rosters.views.writing.WriteMiddleware",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [] if _is_installed else [ROOT / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "rosters.views.context.frame",
            ],
        },
    }
]
FORM_RENDERER = "rosters.forms.base.Renderer"
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000  # The demand table has 24 for each class and shift.
DATA_UPLOAD_MAX_MEMORY_SIZE = 16 * 2**20  # An edit may name every cell of a large grid.
MOST_CELLS = env.number("RESTDAY_EDIT_CELLS", default=200_000)  # 500 people for 53 weeks fit.

STATIC_URL = "static/"
MANUAL_DIR = ROOT / "rosters" / "manual" if _is_installed else ROOT / "docs"
STATICFILES_DIRS = [
    ("manual", MANUAL_DIR / "images"),
    *([] if _is_installed else [ROOT / "static"]),
]
WHITENOISE_USE_FINDERS = True  # Served from where they are, so there is nothing to collect.

DATABASES: dict[str, dict[str, Any]] = {
    "default": env.database("DATABASE_URL")
    if env.text("DATABASE_URL")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "restday.sqlite3"}
}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL",
        # A transaction takes the write lock first, which stands in for SELECT ... FOR UPDATE.
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    }
else:
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
DATABASES["default"] |= {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "rosters.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.Argon2PasswordHasher"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "rosters.views.signing_in.AccountAdapter"
SOCIALACCOUNT_ADAPTER = "rosters.views.signing_in.SingleSignOnAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_SESSION_REMEMBER = True
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_REAUTHENTICATION_REQUIRED = True  # So a login with no password cannot give itself one.
# A whole workplace may share one address, so the tight limit is the one for each login.
ACCOUNT_RATE_LIMITS = {"login": "300/m/ip", "login_failed": "30/m/ip,5/5m/key"}
MFA_ALLOW_UNVERIFIED_EMAIL = True  # Only an invitation makes a login, and its email cannot change.
MFA_TOTP_ISSUER = "Restday"
MFA_TOTP_TOLERANCE = 1
if _issuer := env.text("RESTDAY_OIDC_URL"):
    _provider = {
        "provider_id": "sso",
        "name": env.text("RESTDAY_OIDC_NAME", default="Single sign-on"),
        "client_id": env.required("RESTDAY_OIDC_CLIENT_ID"),
        "secret": env.text("RESTDAY_OIDC_SECRET"),
        "settings": {
            "server_url": _issuer.rstrip("/"),
            "oauth_pkce_enabled": True,
            # Some providers never say that an email is verified.
            "verified_email": env.words("RESTDAY_OIDC_TRUSTED_DOMAINS"),
        },
    }
    SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [_provider]}}
# The provider opens the login that has the email it vouches for. It never makes one.
SOCIALACCOUNT_EMAIL_AUTHENTICATION = SOCIALACCOUNT_EMAIL_AUTHENTICATION_AUTO_CONNECT = True

SENDS_MAIL = bool(env.text("EMAIL_URL"))
if SENDS_MAIL:
    vars().update(env.mail("EMAIL_URL"))
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.text("RESTDAY_MAIL_FROM") or f"restday@{_site.hostname}"

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English (31 Dec)"), ("en-us", "English (Dec 31)"), ("ro", "Română")]
FORMAT_MODULE_PATH = "config.formats"
LOCALE_PATHS = [ROOT / "rosters" / "locale"]  # So that `makemessages` puts all strings there.
TIME_ZONE = "UTC"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "rosters.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_THROTTLE_CLASSES": ["rosters.api.throttling.CountingThrottle"],
    "DEFAULT_THROTTLE_RATES": {"user": env.rate("RESTDAY_API_RATE", default="3000/minute")},
    "DEFAULT_SCHEMA_CLASS": "rosters.api.schema.Schema",
    "EXCEPTION_HANDLER": "rosters.api.errors.handle",
    "COERCE_DECIMAL_TO_STRING": False,
    "NUM_PROXIES": 0,  # The web server has already worked out the client's address.
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Restday",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],  # Choices stay where they are used.
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

SOLVE_SECONDS = env.number("RESTDAY_SOLVE_SECONDS", default=1260)
SOLVE_MEGABYTES = env.number("RESTDAY_SOLVE_MB", default=3072)

CELERY_BROKER_URL = env.broker("REDIS_URL") if env.text("REDIS_URL") else "filesystem://"
if CELERY_BROKER_URL == "filesystem://":
    CELERY_BROKER_TRANSPORT = "config.broker:Transport"
    (_queue := DATA_DIR / "broker").mkdir(exist_ok=True)
    CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {
        "data_folder_in": str(_queue),
        "data_folder_out": str(_queue),
        "control_folder": str(_queue / "control"),
        "polling_interval": 0.1,
    }
else:
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        # Redis hands a message out again after this, so it must outlast the longest solve.
        "visibility_timeout": SOLVE_SECONDS + 300,
        # A page does not wait for a broker that is down. Workers have their own retries.
        "max_retries": 0,
        "socket_connect_timeout": 2,
        "socket_timeout": 5,
    }
CELERY_TASK_DEFAULT_QUEUE = "mail"
CELERY_TASK_ROUTES = {"rosters.run_job": {"queue": "solve"}}
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "rosters.sweep", "schedule": 3, "options": {"expires": 30}}
}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
# With both of these, a busy worker holds no message that an idle one could take.
CELERY_TASK_ACKS_LATE = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False  # A solve needs no broker.
CELERY_TASK_IGNORE_RESULT = True  # The job table holds results.
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {
            "class": "config.logs.Formatter",
            "format": "%(asctime)s %(levelname)s %(name)s: %(message)s",
        }
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "kombu.connection": {"level": "ERROR"},  # It warns that a folder has no host name.
        "waitress.queue": {"level": "ERROR"},
    },
}
