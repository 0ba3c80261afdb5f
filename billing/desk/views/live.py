"""The one screen of a call. Its updates are posted, because they carry the customer's details."""

from urllib.parse import urlencode

from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from billing.desk import conditions, contracts, do_not_call, numbers, quotes, reopening, saving, script
from billing.desk.access import DeskRequest, sales_only, visible_quotes, whom_to_ask
from billing.desk.forms import MOST_CONTRACTS
from billing.desk.models import Outcome
from billing.desk.saving import Kind, Message
from billing.desk.screen import Screen
from billing.engine.codes import ContractKind
from billing.wording import labels
from plans.formatting import sentences


@sales_only
@require_http_methods(["GET", "HEAD", "POST"])
def desk(request: DeskRequest) -> HttpResponse:
    if request.method != "POST":
        return _draw(request, Screen(_first_form(request), request.user))
    action, _colon, argument = request.POST.get("do", "").partition(":")
    screen = Screen(request.POST, request.user)
    if action == "open":
        return _open(request, screen)
    if action in saving.OUTCOMES:
        message = saving.save(screen, action)
        if message.kind == Kind.REFUSED and action == "apply":
            screen.reading.turn_to("")
        return _draw(request, screen, message, checked=message.kind == Kind.REFUSED)
    if action in ("add", "show", "remove"):
        return _draw(request, Screen(_rearranged(screen, action, argument), request.user))
    if action == "turn":
        screen.reading.turn_to(argument)
    elif action == "read" and not screen.reading.tick_page():
        return _draw(request, screen, saving.page_changed())
    elif action == "lift" and request.is_manager:
        do_not_call.lift(screen.data.get("phone", ""))
    return _draw(request, screen, saving.rates_changed() if screen.data_changed else None)


def _first_form(request: DeskRequest) -> QueryDict:
    number = request.GET.get("quote", "")
    if number.isdecimal() and (quote := visible_quotes(request.user).filter(number=number).first()):
        data = reopening.as_form(quotes.together(quote))
        data["ring_back_on"] = ""
        return data
    return _comparison_only(request.GET)


def _comparison_only(query: QueryDict) -> QueryDict:
    data = conditions.as_boxes(query)
    for name in (*contracts.OF_THE_CALL, "parked"):
        data.pop(name, None)
    return data


def _rearranged(screen: Screen, action: str, argument: str) -> QueryDict:
    data, parts, at = screen.supply.settled, screen.own_parts, screen.position
    data["call"], data["shown"] = str(screen.call), screen.was_shown
    if action == "add" and len(parts) < MOST_CONTRACTS:
        return contracts.showing(data, [*parts, _next_contract(screen)], len(parts))
    if action == "remove" and len(parts) > 1:
        return contracts.without(data, parts, at)
    return contracts.showing(
        data, parts, next((each for each in range(len(parts)) if str(each) == argument), at)
    )


def _next_contract(screen: Screen) -> str:
    """Most often it is power beside lighting, from the same retailer. It inherits no usage and no number."""
    first = screen.supplies[0]
    has_power = any(supply.form.contract_kind == ContractKind.KW for supply in screen.supplies)
    retailer = first.result.plan.retailer.short_name if first.result else ""
    own = {
        "contract": "" if has_power else ContractKind.KW,
        "q": first.brand or retailer,
        "brand": first.brand,
    }
    return urlencode(own)


def _draw(
    request: DeskRequest, screen: Screen, message: Message | None = None, *, checked: bool = False
) -> HttpResponse:
    phone, latest = screen.details.entries["phone"], screen.latest
    is_listed = bool(do_not_call.find(phone))
    context = {
        "screen": screen,
        "supply": screen.supply,
        "details": screen.details,
        "reading": screen.reading,
        "application": screen.application(screen.saved),
        "latest": latest,
        "message": message,
        "phone_warning": do_not_call.warning(phone, latest),
        "can_lift": is_listed and request.is_manager,
        "farewell": script.refusal(is_listed) if screen.caller.outcome == Outcome.DECLINED else [],
        "can_add": len(screen.supplies) < MOST_CONTRACTS,
        # Half-typed details are not wrong until they are saved.
        "checked": checked,
    }
    return render(request, "desk/desk.html", context)


def _open(request: DeskRequest, before: Screen) -> HttpResponse:
    typed = request.POST.get("code", "")
    number = numbers.digits(typed)
    if number.isdecimal() and (quote := visible_quotes(request.user).filter(number=number).first()):
        return redirect(quote)
    if not (code := numbers.find_code(typed)):
        text = _("Nothing has this number. Ask for it again: a caller's code lasts %s days.")
        return _draw(
            request, before, Message(Kind.REFUSED, whom_to_ask(number) or text % numbers.CODE_LIFE.days)
        )
    data = _comparison_only(QueryDict(code.query))
    # After an outcome, a code is the next caller's, who inherits nothing.
    if not before.closed_quotes.exists():
        for name in {*contracts.OF_THE_CALL, "parked", "at"}.intersection(request.POST):
            data.setlist(name, request.POST.getlist(name))
    screen = Screen(data, request.user)
    said = [_("Opened the caller's comparison, %s.") % code]
    if (choice := screen.supply.choice) and len(choice.picks) > 1:
        said.append(
            _("They have side by side: %s") % labels.listing(list(map(labels.plan_title, choice.picks)))
        )
    return _draw(request, screen, Message(Kind.OPENED, sentences(*said)))
