"""Every sentence about the long-term discount, and about paying it back."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.engine.codes import Customer
from billing.engine.contract import cancellations
from billing.wording import labels
from billing.wording.facts.leaving import first_free
from billing.wording.facts.terms import Fact, Terms
from plans.formatting import listed, months, sentences, yen


def summary(terms: Terms) -> Iterator[Fact]:
    if not (discount := terms.contract.discount):
        return
    names = {
        Customer.HOUSEHOLD: pgettext("summary", "households"),
        Customer.SOLE_PROPRIETOR: pgettext("summary", "sole proprietors"),
        Customer.CORPORATION: pgettext("summary", "corporations"),
    }
    lead = _("No basic charge for the first %(bills)s, but you repay it all if you stay less than %(stay)s.")
    lead %= {"bills": months(discount.free_bills), "stay": months(discount.stay_months)}
    takers = listed(name for customer, name in names.items() if customer in discount.customers)
    detail = sentences(
        _("It is an option for %(customers)s.") % {"customers": takers},
        _("A minimum charge is free in the same way.")
        if discount.frees_minimum_charge
        else _("It does not apply to a minimum-charge contract."),
    )
    yield Fact.of(discount, pgettext("summary", "Long-term discount"), lead, detail)
    if terms.contract.cancellation_fee != 0:
        label, free = pgettext("summary", "Leaving with the discount"), first_free(terms)
        yield Fact(
            label, sentences(*traps(terms)), free if terms.first_free_stay else "", source=discount.source
        )


def say_discount(terms: Terms) -> Iterator[str]:
    if not (discount := terms.contract.discount):
        return
    charge = "最低料金" if terms.query.size is None else "基本料金"
    yield f"長期割引により、{terms.month(discount.free_bills)}のご請求までの{discount.free_bills}か月間、"
    yield f"{charge}が無料になります。"
    if terms.cost and terms.cost.discount is not None:
        yield f"割引の合計は、{'仮の単価で' * terms.is_stand_in}{yen(terms.cost.discount)}です。"
    yield "ただし、早く解約されますと、この割引は全額お返しいただきます。"


def on_offer(terms: Terms) -> str:
    """For a customer who could have it, but did not ask."""
    offered = terms.contract.discount_offered
    if not offered or terms.contract.discount:
        return ""
    return _("A long-term discount is on offer for a stay of %s months.") % offered.stay_months


def not_offered() -> str:
    return _("The long-term discount is not offered on this contract.")


def clawback(terms: Terms) -> str:
    if not (discount := terms.contract.discount):
        return ""
    message = _("Leave before %s and the whole discount is paid back, even in a renewal window.")
    most = max(filter(None, terms.cost.clawbacks), default=0) if terms.cost else 0
    up_to = _("At stand-in prices, that is up to %s.") if terms.is_stand_in else _("That is up to %s.")
    return sentences(message % terms.stay(discount.stay_months), up_to % yen(most) if most else "")


def traps(terms: Terms) -> list[str]:
    """The clawback and the cancellation fee end at different times, and neither waives the other."""
    if not (discount := terms.contract.discount):
        return []
    end, told = discount.stay_months, []
    if terms.windows and (window := terms.windows[0])[0] < end:
        stays = range(window[0], min(window.stop, end))
        owed = terms.cost.clawbacks[stays[-1] - 1 : stays[-1]] if terms.cost else []
        amount = labels.yen(owed[0]) if owed else _("the whole discount")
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
    if not (discount := terms.contract.discount):
        return
    end, most = discount.stay_months, terms.cost.discount if terms.cost else None
    yield f"長期割引は、ご利用が{end}か月に満たないうち、つまり{terms.month(end)}より前に"
    amount = "" if most is None else f"、{'仮の単価で' * terms.is_stand_in}最大{yen(most)}"
    yield f"解約されますと、それまでに割り引いた全額{amount}をお返しいただきます。"
    if any(window[0] < end for window in terms.windows):
        renews = terms.contract.cancellation and terms.contract.cancellation.renewal_months
        yield f"{'更新月の' if renews else '最低利用期間を過ぎた後の'}解約でも、この返還はなくなりません。"
    if _fee_after(terms, end):
        yield f"また、{end}か月お使いになっても、解約の費用は別にかかります。"
    if terms.first_free_stay:
        yield f"どちらもかからずに解約できるのは、早くて{terms.month(terms.first_free_stay)}です。"
    yield "この割引だけを途中でやめることはできません。"
