"""Carries an admin's form through signing in again, as after a restore. The desk does so for its own."""

from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.urls import reverse

from config import errors
from config.middleware import Handler
from config.unsent import CSRF_FIELD, Unsent


def carry_admin_form(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if request.method != "POST" or not request.path_info.startswith("/admin/"):
            return response
        sign_in = reverse("admin:login")
        if request.path == sign_in:
            return _after_attempt(request, response)
        was_turned_away = response.get("Location", "").startswith(sign_in) and request.user.is_anonymous
        if was_turned_away and CSRF_FIELD in request.POST:
            return errors.signed_out(request, _sign_in_form(request, Unsent.of(request)))
        return response

    return middleware


def _after_attempt(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    if response.status_code not in (200, 302):
        return response
    # Django has checked that the address in a redirect is this site's.
    action = response.get("Location") or request.POST.get("next", "")
    if not (unsent := Unsent.unpacked(action, request.POST.get("carried", ""))):
        return response
    if response.status_code == 200:
        return errors.signed_out(request, _sign_in_form(request, unsent), has_failed=True)
    return errors.signed_in_again(request, unsent.with_token(get_token(request)))


def _sign_in_form(request: HttpRequest, unsent: Unsent) -> Unsent:
    fields = [("next", unsent.action), ("carried", unsent.with_token("").packed())]
    return Unsent(reverse("admin:login"), fields).with_token(get_token(request))
