"""Who may use the desk, and whose quotes they see."""

import json
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.models import User
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django_htmx.http import HttpResponseClientRedirect

from billing.desk.apps import SALES, SALES_MANAGER
from billing.desk.models import Quote


class DeskRequest(HttpRequest):
    user: User
    is_manager: bool


def staff_name(user: User) -> str:
    """Family name first, as it is said in Japanese."""
    return f"{user.last_name} {user.first_name}".strip() or user.get_username()


def _is_manager(user: User) -> bool:
    return user.is_superuser or user.groups.filter(name=SALES_MANAGER).exists()


def visible_quotes(user: User) -> QuerySet[Quote]:
    return Quote.objects.all() if _is_manager(user) else Quote.objects.filter(staff=user)


def whom_to_ask(number: str) -> str:
    """For a quote that is not one's own. It tells nothing of the customer."""
    quote = (
        Quote.objects.filter(number=number).only("number", "staff_name").first()
        if number.isdecimal()
        else None
    )
    if quote is None:
        return ""
    message = _("Quote %(number)s is %(staff)s's. Ask them, or a sales manager.")
    return message % {"number": quote, "staff": quote.staff_name}


def sales_only(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    @never_cache
    @wraps(view)
    def guarded(request: Any, **arguments: Any) -> HttpResponseBase:
        if not request.user.is_authenticated:
            return _ask_to_sign_in(request)
        request.is_manager = _is_manager(request.user)
        if not (request.is_manager or request.user.groups.filter(name=SALES).exists()):
            raise PermissionDenied
        response = view(request, **arguments)
        if isinstance(response, HttpResponseRedirect) and "HX-Request" in request.headers:
            return HttpResponseClientRedirect(response.url)  # So that the page goes there, not its script.
        return response

    return guarded


def _ask_to_sign_in(request: HttpRequest) -> HttpResponse:
    if request.headers.get("HX-Request"):
        return HttpResponse(status=403)  # The page stays as it is, and says what to do.
    if request.method != "POST":
        return redirect_to_login(request.path)
    # What was typed rides through the sign-in form, and is offered for sending again afterwards.
    typed = [(name, value) for name, values in request.POST.lists() for value in values]
    carried = json.dumps([pair for pair in typed if pair[0] != "csrfmiddlewaretoken"])
    context = {"form": AuthenticationForm(request), "next": request.path, "carried": carried}
    return render(request, "desk/login.html", context, status=403)
