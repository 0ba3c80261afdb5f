"""Every sentence about a plan's discounts, and about paying them back."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.engine.codes import Customer, DiscountKind
from billing.engine.contract import cancellations
from billing.engine.terms import Discount
from billing.wording import labels
from billing.wording.facts.leaving import first_free
from billing.wording.facts.speech import in_sen, roughly
from billing.wording.facts.terms import Fact, Terms, is_sure
from plans.formatting import in_language, listed, months, number, sentences, yen


def gives(discount: Discount) -> str:
    """What it takes off, and on which bills."""
    figures = {
        "percent": number(discount.amount),
        "amount": labels.price(discount.amount),
        "bills": _bills(discount),
    }
    match discount.kind:
        case DiscountKind.BASIC if discount.amount == 100:
            return _("No basic charge on %(bills)s.") % figures
        case DiscountKind.BASIC:
            return _("%(percent)s%% off the basic charge on %(bills)s.") % figures
        case DiscountKind.PERCENT:
            return _("%(percent)s%% off the basic and energy charges on %(bills)s.") % figures
        case DiscountKind.PER_KWH:
            return _("%(amount)s off each kWh on %(bills)s.") % figures
        case _:
            return _("%(amount)s off %(bills)s.") % figures


def _bills(discount: Discount) -> str:
    first, last = discount.first_bill or 1, discount.last_bill
    if last is None:
        return _("every bill") if first == 1 else _("every bill from month %s") % first
    if first == last:
        return _("the bill of month %s") % first
    if first == 1:
        return _("each of the first %s bills") % last
    return _("each bill of months %(first)s to %(last)s") % {"first": first, "last": last}


def summary(terms: Terms) -> Iterator[Fact]:
    for discount in terms.contract.discounts:
        repaid = ""
        if discount.stay_months:
            repaid = _("You repay it all if you stay less than %s.") % months(discount.stay_months)
        label = in_language(discount.name, f"{labels.LINES['discount']} ({discount.name})")
        yield Fact.of(discount, label, sentences(gives(discount), repaid), sentences(*_limits(discount)))
    if (repayable := terms.contract.repayable) and terms.contract.cancellation_fee != 0:
        label, free = pgettext("summary", "Leaving with the discount"), first_free(terms)
        yield Fact(
            label, sentences(*traps(terms)), free if terms.first_free_stay else "", source=repayable[0].source
        )


def _limits(discount: Discount) -> Iterator[str]:
    names = {
        Customer.HOUSEHOLD: pgettext("summary", "households"),
        Customer.SOLE_PROPRIETOR: pgettext("summary", "sole proprietors"),
        Customer.CORPORATION: pgettext("summary", "corporations"),
    }
    if takers := listed(name for customer, name in names.items() if customer in discount.customers):
        message = (
            _("It is an option for %(customers)s.")
            if discount.optional
            else _("It is for %(customers)s only.")
        )
        yield message % {"customers": takers}
    elif discount.optional:
        yield _("It is optional.")
    if not discount.on_minimum:
        yield _("It does not apply to a minimum-charge contract.")
    elif discount.kind == DiscountKind.BASIC:
        yield _("It applies to a minimum charge in the same way.")


def given(terms: Terms) -> Iterator[str]:
    """What each discount gives, in the words of the customer's own bill."""
    for discount in terms.contract.discounts:
        told = gives(discount)
        if terms.query.size is None:
            told = told.replace(str(labels.LINES["basic"]), _("Minimum charge"))
        yield _("%(name)s: %(gives)s") % {"name": discount.name, "gives": told}
    unsure = (each for each in terms.contract.discounts if not is_sure(each.source))
    yield from dict.fromkeys(labels.note(each.note) or _("Some of this is unconfirmed.") for each in unsure)


def say_discount(terms: Terms) -> Iterator[str]:
    for discount in terms.contract.discounts:
        yield f"{discount.name}で、{_say_bills(discount)}、{_say_amount(terms, discount)}"
        yield "です。" if is_sure(discount.source) else "の見込みです。"


def _say_bills(discount: Discount) -> str:
    first, last = discount.first_bill or 1, discount.last_bill
    if last is None:
        return "毎月" if first == 1 else f"{first}か月目から"
    if first == last:
        return f"{first}か月目に"
    return f"最初の{last}か月は" if first == 1 else f"{first}か月目から{last}か月目は"


def _say_amount(terms: Terms, discount: Discount) -> str:
    fixed, amount = "最低料金" if terms.query.size is None else "基本料金", discount.amount
    match discount.kind:
        case DiscountKind.BASIC:
            return f"{fixed}が無料" if amount == 100 else f"{fixed}が{number(amount)}パーセント引き"
        case DiscountKind.PERCENT:
            return f"{fixed}と電力量料金が{number(amount)}パーセント引き"
        case DiscountKind.PER_KWH:
            return f"1キロワット時あたり{in_sen(amount)}引き"
        case _:
            return f"{in_sen(amount)}引き"


def on_offer(terms: Terms) -> str:
    """For a customer who could have an optional discount, but did not ask."""
    contract = terms.contract
    if not (offered := [each for each in contract.discounts_offered if each not in contract.discounts]):
        return ""
    if stay := max(each.stay_months or 0 for each in offered):
        return _("A long-term discount is on offer for a stay of %s months.") % stay
    return _("A discount is on offer if you ask for it: %s.") % listed(each.name for each in offered)


def not_offered() -> str:
    return _("The long-term discount is not offered on this contract.")


def clawback(terms: Terms) -> str:
    repayable = terms.contract.repayable
    one = _("Leave before %(stay)s and the whole discount is paid back, even in a renewal window.")
    each_of = _("Leave before %(stay)s and all of %(name)s is paid back, even in a renewal window.")
    if not terms.renews:
        one = _("Leave before %(stay)s and the whole discount is paid back.")
        each_of = _("Leave before %(stay)s and all of %(name)s is paid back.")
    message = one if len(terms.contract.discounts) == 1 else each_of
    told = [message % {"stay": terms.stay(each.stay_months or 0), "name": each.name} for each in repayable]
    if most := _most_owed(terms):
        up_to = _("At stand-in prices, that is up to %s.") if terms.is_stand_in else _("That is up to %s.")
        told.append(up_to % yen(most))
    return sentences(*told)


def _most_owed(terms: Terms) -> int:
    return max(filter(None, terms.cost.clawbacks), default=0) if terms.cost else 0


def _clawback_ends(terms: Terms) -> int:
    return max((each.stay_months or 0 for each in terms.contract.repayable), default=0)


def traps(terms: Terms, mark: str = "") -> list[str]:
    """The clawback and the cancellation fee end at different times, and neither waives the other."""
    if not (end := _clawback_ends(terms)):
        return []
    told = []
    if terms.windows and (window := terms.windows[0])[0] < end:
        stays = range(window[0], min(window.stop, end))
        owed = terms.cost.clawbacks[stays[-1] - 1 : stays[-1]] if terms.cost else []
        amount = labels.yen(owed[0]) + mark if owed else _("the whole discount")
        message = _("The cancellation cost is waived in %(dates)s, but the clawback (%(amount)s) is not.")
        told.append(message % {"dates": terms.dates(stays), "amount": amount})
    else:
        told.append(clawback(terms))
    if (fee := _fee_after(terms, end)) is None:
        told.append(
            _("After %(stay)s months the clawback ends, but a cancellation cost may remain.") % {"stay": end}
        )
    elif fee:
        message = _(
            "After %(stay)s months the clawback ends, but the cancellation cost (%(amount)s) does not."
        )
        told.append(message % {"stay": end, "amount": yen(fee)})
    return told


def _fee_after(terms: Terms, stayed: int) -> int | None:
    return cancellations(terms.contract.cancellation, max(stayed, 1), waived=terms.query.waived)[-1]


def say_clawback(terms: Terms) -> Iterator[str]:
    if not (end := _clawback_ends(terms)):
        return
    names = listed(each.name for each in terms.contract.repayable)
    even = "更新月でも、" * (terms.renews and any(window[0] < end for window in terms.windows))
    yield f"{labels.duration(end)}未満の解約では、{even}{names}を全額お返しいただきます。"
    if most := _most_owed(terms):
        yield f"{'仮の単価で、' * terms.is_stand_in}最大で{roughly(most)}です。"
    if terms.contract.cancellation_fee and terms.first_free_stay:
        yield f"どちらもかからない解約は、早くて{terms.month(terms.first_free_stay)}です。"
