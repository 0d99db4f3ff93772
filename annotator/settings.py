"""Settings come from the environment, and every one has a default that works on one machine."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ
from django.utils.functional import SimpleLazyObject
from platformdirs import user_data_path

from annotator.server.secret_key import key_in_database, key_in_home

env = environ.Env()

HOME = Path(env.str("ESPALIER_HOME", "") or user_data_path("espalier")).expanduser().resolve()
HOME.mkdir(mode=0o700, parents=True, exist_ok=True)

# A wheel carries static/ and templates/ inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

DEBUG = False
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *env.list("ESPALIER_HOSTS", default=[])]

# The address of a TLS proxy in front, as people type it.
PUBLIC_URL = env.str("ESPALIER_URL", "").rstrip("/").lower()
WAITRESS: dict[str, Any] = {}
if PUBLIC_URL:
    _public = urlsplit(PUBLIC_URL)
    if not _public.hostname or f"https://{_public.netloc}" != PUBLIC_URL:
        raise SystemExit(
            f"ESPALIER_URL is {PUBLIC_URL}. It must be like https://trees.example.org, with no "
            "path. For plain HTTP, leave it out and list the host's name in ESPALIER_HOSTS."
        )
    ALLOWED_HOSTS.append(f"[{_public.hostname}]" if ":" in _public.hostname else _public.hostname)
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_SSL_REDIRECT, SECURE_SSL_HOST = True, _public.netloc
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    # Browsers' preload lists take only a year or more, which is left for an admin to choose.
    SECURE_HSTS_SECONDS = env.int("ESPALIER_HSTS_SECONDS", 180 * 24 * 3600)
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    # Waitress drops these headers from any other sender.
    WAITRESS = {
        "trusted_proxy": env.str("ESPALIER_PROXY", "") or "127.0.0.1",
        "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto",
    }

if _database_url := env.str("DATABASE_URL", ""):
    _database = env.db_url_config(_database_url)
else:
    _database = {"ENGINE": "django.db.backends.sqlite3", "NAME": HOME / "espalier.sqlite3"}
_embedded = _database.get("ENGINE", "").endswith("sqlite3")
if _embedded:
    _database["CONN_MAX_AGE"] = 600  # a new connection reads the whole schema
    _database["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL",
        # Otherwise a transaction that reads and then writes fails instead of waiting its turn.
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    }
elif not _database.get("ENGINE", "").endswith("postgresql"):
    raise SystemExit("DATABASE_URL must be like postgres://USER:PASSWORD@HOST:5432/NAME.")
elif not find_spec("psycopg"):
    raise SystemExit(
        "DATABASE_URL names PostgreSQL, whose driver is not installed. "
        'Run `pip install "psycopg[binary]"` in the environment that Espalier is in.'
    )
else:
    _database = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True} | _database
DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

SECRET_KEY = env.str("ESPALIER_SECRET_KEY", "") or (
    key_in_home(HOME) if _embedded else SimpleLazyObject(lambda: key_in_database(HOME))
)

REDIS_URL = env.str("REDIS_URL", "")
WORKER_NICENESS = 5  # people wait for the web server, and seldom for a job

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "rest_framework",
    "drf_spectacular",
    "annotator.accounts",
    "annotator.projects",
    "annotator.jobs",
    "annotator.corpus",
    "annotator.comments",
    "annotator.exchange",
    "annotator.parsing",
    "annotator.search",
    "annotator.grammar",
    "annotator.suspects",
    "annotator.rules",
    "annotator.trash",
    "annotator.work",
    "annotator.agreement",
    "annotator.scheme",
    "annotator.dashboard",
    "annotator.backup",
    "annotator.language",
    "annotator.server",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "annotator.server.middleware.content_security_policy",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "annotator.server.middleware.RequestChecks",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
]
ROOT_URLCONF = "annotator.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
            ]
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
STATICFILES_FINDERS = ["django.contrib.staticfiles.finders.FileSystemFinder"]
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0  # revalidated by ETag, so an upgrade never mixes old and new modules

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "projects"
# Cookies ignore the port, and other applications on this host may use Django's default names.
SESSION_COOKIE_NAME = "espalier_session"
CSRF_COOKIE_NAME = "espalier_csrf"
CSRF_FAILURE_VIEW = "annotator.server.pages.csrf_failure"
DATA_UPLOAD_MAX_MEMORY_SIZE = 8 * 2**20  # of a body, apart from its files
COSTLY_PER_MINUTE = max(env.int("ESPALIER_COSTLY_PER_MINUTE", 600), 1)

TIME_ZONE = "UTC"
LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("th", "ไทย (แปลโดยโมเดล · model-translated)")]
LANGUAGE_COOKIE_NAME = "espalier_language"
LOCALE_PATHS = [HOME / "locale"]

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "rest_framework.authentication.SessionAuthentication",
        "annotator.accounts.authentication.ThrottledBasicAuthentication",
        "annotator.accounts.authentication.BearerAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["annotator.bodies.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "annotator.rest.Pagination",
    "DEFAULT_SCHEMA_CLASS": "annotator.openapi.Schema",
    "EXCEPTION_HANDLER": "annotator.rest.error_response",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Espalier",
    "DESCRIPTION": "Build dependency treebanks. The application's own pages use this API.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": r"/api(/projects/\{project_id\})?",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {
        "Status": "annotator.corpus.models.Status",
        "Role": "annotator.projects.models.Role",
        "JobKind": "annotator.jobs.models.Kind",
        "DocumentKind": "annotator.corpus.models.DocumentKind",
    },
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
