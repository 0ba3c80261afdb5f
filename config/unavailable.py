"""Answers 503 while a restore runs or the database is out of reach."""

from contextlib import ExitStack
from typing import Any

from django.http import HttpRequest, HttpResponse

from config import errors
from config.backup import gate
from config.middleware import Handler


class Unavailable:
    """Goes outside the session middleware, so that the gate also covers the saving of a sign-in."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: Any) -> HttpResponse:
        with ExitStack() as request.held_until_answered:
            return self.get_response(request)

    def process_view(self, request: Any, view: Any, *_arguments: Any) -> HttpResponse | None:
        # A view that needs no CSRF token stores nothing.
        if request.method in ("GET", "HEAD", "OPTIONS") or getattr(view, "csrf_exempt", False):
            return None
        _ = request.POST  # Received first, so that a slow sender cannot keep a restore waiting.
        try:
            request.held_until_answered.enter_context(gate.writing())
        except gate.Closed:
            return errors.restoring(request)
        return None

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        return errors.outage(request, exception)
