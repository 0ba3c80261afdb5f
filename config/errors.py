"""Refusals and failures: a page in Japanese and English together, or JSON under /api/."""

import logging
import sys
from typing import Any

from django.conf import settings
from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext_noop

from config.unsent import Unsent

logger = logging.getLogger(__name__)

_RETRY_SECONDS = 5


def _refuse(request: HttpRequest, status: int, title: str, advice: str, **figures: int) -> HttpResponse:
    return _answer(request, status, _texts(title, advice, **figures))


def _texts(title: str, advice: str, **figures: int) -> list[dict[str, str]]:
    shown = {name: f"{figure:,}" for name, figure in figures.items()}
    texts = []
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            texts.append(
                {
                    "language": code,
                    "title": translation.gettext(title),
                    "advice": translation.gettext(advice) % shown,
                }
            )
    return texts


def _answer(request: HttpRequest, status: int, texts: list[dict[str, str]], **form: Any) -> HttpResponse:
    if request.path_info.startswith("/api/"):
        body = {"errors": {"__all__": [f"{text['title']}: {text['advice']}" for text in texts]}}
        return JsonResponse(body, status=status, json_dumps_params={"ensure_ascii": False})
    # Rendered without the request, so that the page needs neither the session nor the database.
    page = render_to_string("error.html", {"status": status, "texts": texts, **form})
    response = HttpResponse(page, status=status)
    add_never_cache_headers(response)
    return response


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if response := outage(request, exception):  # Django reports any failure to save a session as this.
        return response
    title = gettext_noop("The request could not be read")
    if isinstance(exception, DisallowedHost):
        advice = gettext_noop(
            "The site is not set up for this host name. Its operator can add it to DENKI_ALLOWED_HOSTS."
        )
        return _refuse(request, 400, title, advice)
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return body_too_large(request)
    return _refuse(request, 400, title, gettext_noop("Go back, check what you entered and try again."))


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    title = gettext_noop("You do not have access to this page")
    advice = gettext_noop("Sign in with another account, or ask your administrator for access.")
    return _refuse(request, 403, title, advice)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    title = gettext_noop("The form has expired")
    advice = gettext_noop(
        "Nothing was saved. Go back, copy what you entered, reload the page and send it again. "
        "Cookies must be allowed."
    )
    return _refuse(request, 403, title, advice)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    title = gettext_noop("There is no such page")
    return _refuse(request, 404, title, gettext_noop("The address may be mistyped, or the link has expired."))


def wrong_method(request: HttpRequest, allowed: str) -> HttpResponse:
    title = gettext_noop("This address cannot be opened in that way")
    advice = gettext_noop(
        "Go back, and use the page's own button or link. A program must use another method."
    )
    response = _refuse(request, 405, title, advice)
    response["Allow"] = allowed
    return response


def length_required(request: HttpRequest) -> HttpResponse:
    title = gettext_noop("The request could not be read")
    return _refuse(request, 411, title, gettext_noop("Send it with a Content-Length header, not in chunks."))


def body_too_large(request: HttpRequest) -> HttpResponse:
    return _refuse(
        request,
        413,
        gettext_noop("Too much was sent at once"),
        gettext_noop("Send at most %(megabytes)s MB and %(files)s files at a time."),
        megabytes=settings.MAX_BODY_BYTES // 2**20,
        files=settings.DATA_UPLOAD_MAX_NUMBER_FILES,
    )


def query_too_long(request: HttpRequest) -> HttpResponse:
    title = gettext_noop("The address is too long")
    advice = gettext_noop("The conditions may take up to %(limit)s characters. Remove some and try again.")
    return _refuse(request, 414, title, advice, limit=settings.MAX_QUERY_BYTES)


def too_many_requests(request: HttpRequest, wait: int) -> HttpResponse:
    title = gettext_noop("Too many requests")
    advice = gettext_noop("The limit is %(limit)s requests a minute. Try again in %(wait)s seconds.")
    response = _refuse(request, 429, title, advice, limit=settings.REQUESTS_PER_MINUTE, wait=wait)
    response["Retry-After"] = wait
    return response


def too_many_uploads(request: HttpRequest, wait: int) -> HttpResponse:
    title = gettext_noop("Other files are being received")
    advice = gettext_noop("Nothing was read. Send it again in %(wait)s seconds.")
    response = _refuse(request, 429, title, advice, wait=wait)
    response["Retry-After"] = wait
    return response


def locked_out(request: HttpRequest, *_attempt: Any) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    title = gettext_noop("Signing in is paused")
    advice = gettext_noop("Signing in failed %(limit)s times. Try again in %(minutes)s minutes.")
    response = _refuse(request, 429, title, advice, limit=settings.AXES_FAILURE_LIMIT, minutes=seconds // 60)
    response["Retry-After"] = seconds
    return response


def restoring(request: HttpRequest) -> HttpResponse:
    title = gettext_noop("Not saved: a backup is being restored")
    advice = gettext_noop(
        "What you typed is still here. Wait a moment, then send it again. Staff will have to sign in again."
    )
    return _try_later(request, title, advice, Unsent.of(request))


def outage(request: HttpRequest, error: BaseException | None) -> HttpResponse | None:
    """None unless the error, or one that led to it, says that the database cannot be reached."""
    while error and not isinstance(error, OperationalError | InterfaceError):
        error = error.__context__
    # SQLite raises the same class for a fault in a query.
    if not error or getattr(error.__cause__, "sqlite_errorname", "") == "SQLITE_ERROR":
        return None
    logger.error("The database does not answer (%s).", type(error.__cause__ or error).__name__)
    title = gettext_noop("The database is not answering")
    if request.method != "POST" or not request.POST:
        advice = gettext_noop("Try again in a moment. If it keeps happening, tell the site's operator.")
        return _try_later(request, title, advice, None)
    # A commit may have gone through just before its answer was lost.
    advice = gettext_noop(
        "This may not have been saved. What you typed is still here. Wait a moment, then send it again."
    )
    return _try_later(request, title, advice, Unsent.of(request))


def _try_later(request: HttpRequest, title: str, advice: str, unsent: Unsent | None) -> HttpResponse:
    response = _answer(request, 503, _texts(title, advice), unsent=unsent)
    response["Retry-After"] = _RETRY_SECONDS
    return response


def signed_out(request: HttpRequest, sign_in: Unsent, *, has_failed: bool = False) -> HttpResponse:
    title = gettext_noop("Not saved: you are signed out")
    if has_failed:
        title = gettext_noop("The user name or password is wrong")
    advice = gettext_noop("What you typed is still here. Sign in to send it again.")
    return _answer(request, 403, _texts(title, advice), unsent=sign_in, asks_sign_in=True)


def signed_in_again(request: HttpRequest, unsent: Unsent) -> HttpResponse:
    title = gettext_noop("You are signed in again")
    return _answer(
        request, 200, _texts(title, gettext_noop("What you typed is not saved yet.")), unsent=unsent
    )


def server_error(request: HttpRequest) -> HttpResponse:
    if response := outage(request, sys.exception()):
        return response
    title = gettext_noop("Something went wrong on our side")
    advice = gettext_noop("Try again in a moment. If it keeps happening, tell the site's operator.")
    return _refuse(request, 500, title, advice)
