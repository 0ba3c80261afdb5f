"""What every request passes through: the health check, the client's address and the language."""

import ipaddress
import logging
from collections.abc import Callable
from contextlib import suppress

from django.conf import settings
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import translation
from django.utils.cache import patch_vary_headers

from plans import revision

Handler = Callable[[HttpRequest], HttpResponse]

logger = logging.getLogger(__name__)


def health_check(get_response: Handler) -> Handler:
    """Answers /healthz ahead of the host check and the HTTPS redirect, which a load balancer would fail."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path_info not in ("/healthz", "/healthz/"):
            return get_response(request)
        headers = {"Cache-Control": "no-store"}
        try:
            revision.current()
        except Error as error:
            logger.error("The database does not answer (%s).", type(error).__name__)
            connection.close_if_unusable_or_obsolete()
            return JsonResponse({"status": "database unavailable"}, status=503, headers=headers)
        return JsonResponse({"status": "ok"}, headers=headers)

    return middleware


def client_address(get_response: Handler) -> Handler:
    """Puts the visitor's address in REMOTE_ADDR, where the rate limit and the sign-in throttle read it."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if settings.PROXIES:
            # Each proxy appends one entry. Those further left are whatever the client chose to send.
            hops = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")[-settings.PROXIES :]
            address = hops[0].strip().partition("%")[0]  # No database takes an IPv6 zone.
            with suppress(ValueError):
                request.META["REMOTE_ADDR"] = str(ipaddress.ip_address(address))
        return get_response(request)

    return middleware


def language(get_response: Handler) -> Handler:
    """Japanese unless `?lang=` or its cookie says otherwise; the admin is always Japanese.

    Accept-Language is ignored: many people in Japan use a browser set to English.
    """
    known = dict(settings.LANGUAGES)

    def middleware(request: HttpRequest) -> HttpResponse:
        asked = request.GET.get("lang", "")
        remembered = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")
        if request.path_info.startswith("/admin/"):
            asked = remembered = ""
        code = next((code for code in (asked, remembered) if code in known), settings.LANGUAGE_CODE)
        request.LANGUAGE_CODE = code
        with translation.override(code):
            response = get_response(request)
        response.headers.setdefault("Content-Language", code)
        patch_vary_headers(response, ["Cookie"])
        if asked in known and asked != remembered:
            response.set_cookie(
                settings.LANGUAGE_COOKIE_NAME,
                asked,
                max_age=365 * 24 * 3600,
                secure=settings.LANGUAGE_COOKIE_SECURE,
                httponly=True,
                samesite="Lax",
            )
        return response

    return middleware
