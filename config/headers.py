"""A header or cookie that cannot be read counts as not sent, so nothing further in has to doubt one."""

import codecs
import re
from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from django.http import HttpRequest, HttpResponse
from django.utils.http import parse_header_parameters

from config.middleware import Handler

_CONTROL = re.compile(r"[\x00-\x08\x0a-\x1f\x7f]")
# Django would decode the query and the form with any of Python's codecs, such as `hex` or `idna`.
_CHARSETS = {"utf-8", "ascii", "iso8859-1", "cp1252", "shift_jis", "cp932", "euc_jp"}


def _is_url(value: str) -> bool:
    return urlsplit(value).port != 0


def _is_content_type(value: str) -> bool:
    _kind, parameters = parse_header_parameters(value)
    try:
        return codecs.lookup(parameters.get("charset", "utf-8")).name in _CHARSETS
    except LookupError:  # Django ignores it too.
        return True


# Each may also raise, as the parser that it tries would have further in.
_CHECKS: dict[str, Callable[[str], bool]] = {
    "CONTENT_LENGTH": lambda value: int(value) >= 0,
    "CONTENT_TYPE": _is_content_type,
    "HTTP_HX_CURRENT_URL": _is_url,
    "HTTP_REFERER": _is_url,
}


def _is_readable(name: str, value: str) -> bool:
    try:
        return not _CONTROL.search(value) and (name not in _CHECKS or _CHECKS[name](value))
    except Exception:
        return False


def drop_unreadable(environ: dict[str, Any]) -> None:
    for name, value in list(environ.items()):
        if name.startswith(("HTTP_", "CONTENT_")) and not _is_readable(name, str(value)):
            del environ[name]


def readable_headers(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        drop_unreadable(request.META)
        # Ours are plain ASCII. A quoted one can spell a NUL, which PostgreSQL refuses.
        request.COOKIES = {
            name: value for name, value in request.COOKIES.items() if value.isascii() and value.isprintable()
        }
        return get_response(request)

    return middleware
