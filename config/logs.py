"""Logs without personal data: routes instead of addresses, exception types instead of their messages."""

import copy
import logging
import re
import time
import traceback
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse

logger = logging.getLogger("access")

# gunicorn goes on to quote the client's address and the request line.
_SERVER_COMPLAINTS = ("Invalid request", "Error handling request")
_QUERY = re.compile(r"\?\S+")
_METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}


def route_of(request: HttpRequest) -> str:
    """The URL pattern, such as `GET /plans/<slug:slug>/`: a real path or query can hold a token or a name."""
    method = request.method if request.method in _METHODS else "OTHER"
    match = request.resolver_match
    return f"{method} /{match.route}" if match else f"{method} (no route)"


def access_log(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.perf_counter()
        response = get_response(request)
        if not request.path_info.startswith(settings.STATIC_URL):
            elapsed = (time.perf_counter() - started) * 1000
            logger.info("%s %d %.0fms", route_of(request), response.status_code, elapsed)
        return response

    return middleware


class PrivateFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        record = copy.copy(record)
        record.exc_text = None
        request = getattr(record, "request", None)
        if isinstance(request, HttpRequest):
            record.msg, record.args = route_of(request), ()
        elif isinstance(record.msg, Exception):
            record.msg, record.args = type(record.msg).__name__, ()
        for complaint in _SERVER_COMPLAINTS:
            if str(record.msg).startswith(complaint):
                record.msg, record.args = complaint, ()
        record.msg, record.args = _QUERY.sub("", record.getMessage()), ()
        if record.name.startswith("django.security"):
            record.exc_info = None  # The logger's name says it all.
        return super().format(record)

    def formatException(self, ei: Any) -> str:
        """Frames and types only. A message often quotes the value at fault, which may be a customer's."""
        chain: list[BaseException] = []
        error = ei[1]
        while error is not None and error not in chain:
            chain.append(error)
            error = error.__cause__ or error.__context__
        return "\n".join(
            f"Traceback:\n{''.join(traceback.format_tb(error.__traceback__))}{type(error).__qualname__}"
            for error in reversed(chain)
        )
