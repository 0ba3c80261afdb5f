"""A caller's code and a customer's link, which need no account; and the account's own pages."""

import json
from typing import Any

from django.conf import settings
from django.contrib.auth import views as auth
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.messages.views import SuccessMessageMixin
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect

from billing.desk import numbers, quotes
from billing.desk.models import Operator, Quote
from billing.query.page_form import page_form, simulator_url


@never_cache
@require_POST
def short_code(request: HttpRequest) -> HttpResponse:
    query = request.POST.get("query", "")
    if len(query) > settings.MAX_QUERY_BYTES:
        raise BadRequest
    form = page_form(QueryDict(query))
    if not form.is_valid():
        address = simulator_url(form.query_string)
        return HttpResponseClientRedirect(address) if "HX-Request" in request.headers else redirect(address)
    context = {
        "code": numbers.code_for(form.query_string),
        "operator": Operator.current(),
        "back": simulator_url(form.query_string),
    }
    return render(
        request, "desk/code.html" if "HX-Request" in request.headers else "desk/code_page.html", context
    )


@never_cache
@require_safe
def shared_quote(request: HttpRequest, token: str) -> HttpResponse:
    quote = get_object_or_404(Quote, token=token, link_expires_at__gt=timezone.now())
    if not quote.has_figures:
        raise Http404
    saved = quotes.together(quote)
    response = render(request, "desk/summary.html", {"quote": saved[0], "saved": saved})
    response["X-Robots-Tag"] = "noindex, nofollow, noarchive"
    response["Referrer-Policy"] = "no-referrer"
    return response


class SignIn(auth.LoginView):
    """If a form was sent after its session had ended, that form is offered again with all that it held."""

    template_name = "desk/login.html"
    next_page = "desk:desk"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(**context, carried=self.request.POST.get("carried", ""))

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        response = super().form_valid(form)
        try:
            typed = [
                (str(name), str(value)) for name, value in json.loads(self.request.POST.get("carried", ""))
            ]
        except (ValueError, TypeError, RecursionError):
            return response
        return render(self.request, "desk/resume.html", {"typed": typed, "action": self.get_success_url()})


class ChangePassword(SuccessMessageMixin[Any], auth.PasswordChangeView):
    template_name = "desk/password.html"
    success_url = reverse_lazy("desk:quotes")
    success_message = _("Your password is changed.")
