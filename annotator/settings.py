"""Settings come from the environment, and every one has a default that works on one machine."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

import environ
from platformdirs import user_data_path

env = environ.Env()

HOME = Path(env.str("ESPALIER_HOME", "") or user_data_path("espalier")).expanduser().resolve()
HOME.mkdir(mode=0o700, parents=True, exist_ok=True)

# A wheel carries static/ and templates/ inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent


def _stored_secret_key() -> str:
    path = HOME / "secret-key"
    if not path.exists():
        # Renamed into place, so that a process starting alongside never reads half a key.
        descriptor, draft = tempfile.mkstemp(dir=HOME)
        with os.fdopen(descriptor, "w") as file:
            file.write(secrets.token_urlsafe(50))
        with suppress(FileExistsError):
            Path(draft).rename(path)
    return path.read_text().strip()


SECRET_KEY = env.str("ESPALIER_SECRET_KEY", "") or _stored_secret_key()
DEBUG = False
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *env.list("ESPALIER_HOSTS", default=[])]

if _database_url := env.str("DATABASE_URL", ""):
    _database = env.db_url_config(_database_url)
else:
    _database = {"ENGINE": "django.db.backends.sqlite3", "NAME": HOME / "espalier.sqlite3"}
if _database["ENGINE"].endswith("sqlite3"):
    _database["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL",
        # Otherwise a transaction that reads and then writes fails instead of waiting its turn.
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    }
DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = env.str("REDIS_URL", "")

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
    "annotator.language",
    "annotator.server",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "annotator.server.middleware.content_security_policy",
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
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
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
