"""Settings, read from the environment. docs/operations.md lists the variables."""

import sys
from datetime import timedelta
from pathlib import Path

import django_stubs_ext

from config import environment
from config.translations import compile_stale

django_stubs_ext.monkeypatch()

CONFIG_DIR = Path(__file__).resolve().parent
# The wheel carries templates/, static/ and fixtures/ inside this package.
INSTALLED = (CONFIG_DIR / "assets").is_dir()
ASSETS_DIR = CONFIG_DIR / "assets" if INSTALLED else CONFIG_DIR.parent
CATALOGUE_DIR = ASSETS_DIR / "fixtures"
DATA_DIR = environment.data_folder(checkout=None if INSTALLED else ASSETS_DIR)
SERVING = sys.argv[1:2] == ["serve"]

SECRET_KEY = environment.secret_key(DATA_DIR)
DEBUG = environment.flag("DENKI_DEBUG")
ALLOWED_HOSTS = environment.allowed_hosts()
DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "config",
    "plans",
    "billing",
    "billing.desk",
    "billing.admin.site.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "django_htmx",
    "ninja",
]
MIDDLEWARE = [
    "config.headers.readable_headers",
    "config.middleware.health_check",
    "config.middleware.client_address",
    "config.logs.access_log",
    "csp.middleware.CSPMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "config.limits.enforce_limits",
    "config.middleware.language",
    "config.unavailable.Unavailable",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "config.signed_out.carry_admin_form",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "libraries": {
                "wording": "billing.wording.tags",
                "results": "billing.results.tags",
                "previews": "billing.admin.tags",
            },
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]

# Language and time

LANGUAGE_CODE = "ja"
LANGUAGES = [("ja", "日本語"), ("en", "English")]
LOCALE_PATHS = [CONFIG_DIR / "locale"]
FORMAT_MODULE_PATH = "config.locale"
if not INSTALLED:
    compile_stale(CONFIG_DIR / "locale")
TIME_ZONE = "Asia/Tokyo"

# Static files: `serve` collects, hashes and compresses them; everything else reads them where they lie.

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
if SERVING and not DEBUG:
    STATIC_ROOT = DATA_DIR / "static"
    STORAGES = {"staticfiles": {"BACKEND": "config.static_files.HashedStorage"}}
else:
    WHITENOISE_USE_FINDERS = WHITENOISE_AUTOREFRESH = True

# HTTPS ends at a proxy, whose headers are believed only when one is declared.

HTTPS = environment.flag("DENKI_HTTPS")
if HTTPS and DEBUG:
    raise environment.BadSetting("DENKI_DEBUG shows internals to visitors. Unset it when DENKI_HTTPS is on.")
PROXIES = environment.number("DENKI_PROXIES", default=int(HTTPS), lowest=int(HTTPS), highest=9)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if PROXIES else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if HTTPS else 0
# A query can hold a customer's bills, so no Referer repeats it, not even to this site's own proxy.
SECURE_REFERRER_POLICY = "strict-origin"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "script-src": ["'self'"],
        "style-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

# Signing in

AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "/desk/login/"
CSRF_FAILURE_VIEW = "config.errors.csrf_failure"
SESSION_COOKIE_AGE = 12 * 3600
# By name and address together: one person's typos lock out neither their office nor themselves elsewhere.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_CALLABLE = "config.errors.locked_out"
AXES_DISABLE_ACCESS_LOG = True
# A failed sign-in is stored with its form and query, which can carry an unsaved call or a customer's bills.
AXES_SENSITIVE_PARAMETERS = ["username", "ip_address", "carried", "next", "paid"]
AXES_ENABLE_ADMIN = False

# Limits

MAX_QUERY_BYTES = 6000
MAX_BODY_BYTES = 64 * 2**20
REQUESTS_PER_MINUTE = environment.number("DENKI_RATE_LIMIT", default=3000, lowest=0, highest=10**9)
RATE_LIMIT_SPARES_LOOPBACK = not environment.text("DENKI_RATE_LIMIT")
# Usage files carry addresses and customer numbers, so no upload is ever spooled to disk.
FILE_UPLOAD_HANDLERS = ["django.core.files.uploadhandler.MemoryFileUploadHandler"]
FILE_UPLOAD_MAX_MEMORY_SIZE = MAX_BODY_BYTES
DATA_UPLOAD_MAX_MEMORY_SIZE = 32 * 2**20
DATA_UPLOAD_MAX_NUMBER_FILES = 400
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000

# Logs. A command's standard output is its answer, so only the server logs there.

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "private": {
            "class": "logging.Formatter" if DEBUG else "config.logs.PrivateFormatter",
            "format": "%(asctime)s %(levelname)s %(name)s %(message)s",
        }
    },
    "handlers": {
        "console": {
            "class": "logging.StreamHandler",
            "stream": "ext://sys.stdout" if SERVING else "ext://sys.stderr",
            "formatter": "private",
        }
    },
    "root": {"handlers": ["console"], "level": "INFO" if SERVING else "WARNING"},
    "loggers": {
        "django": {"handlers": []},
        "django.request": {"level": "ERROR"},
        "django.server": {"level": "CRITICAL"},  # runserver's lines quote the query.
        "axes": {"level": "ERROR"},
    },
}
