"""What is paid beside the electricity."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.engine.catalogue import ALL_AREAS, Catalogue
from billing.engine.codes import AddOnKind
from billing.engine.figures import Figure
from billing.engine.terms import AddOn
from billing.wording import labels
from billing.wording.facts.terms import Fact, Terms
from plans.formatting import months, number, sentences, yen
from plans.models import Parameter


def upfront_fee(terms: Terms) -> Fact:
    fee = terms.contract.upfront
    if fee is None or fee.amount is None:
        lead = _("Unknown: ask before you sign.")
    else:
        lead = _("%(fee)s, once, when you sign up.") % {"fee": yen(fee.amount)} if fee.amount else _("None.")
    return Fact.of(fee, pgettext("summary", "Upfront fee"), lead)


def say_upfront_fee(terms: Terms) -> Iterator[str]:
    fee = terms.contract.upfront.amount if terms.contract.upfront else None
    if fee is None:
        yield "初回事務手数料は確認できておりませんので、お申し込みの前に、書面でご確認ください。"
    elif fee:
        yield f"ご契約の際に、初回事務手数料として{labels.yen(fee)}がかかります。"
    else:
        yield "初回事務手数料はかかりません。"


def add_on_cost(terms: Terms, extra: AddOn, name: str) -> str:
    figures = {"name": name, "fee": yen(extra.monthly_fee), "month": terms.month(extra.free_bills + 1)}
    return _("%(name)s costs %(fee)s a month from the bill of %(month)s.") % figures


def add_on(terms: Terms, extra: AddOn) -> Fact:
    small_print = []
    if extra.kind == AddOnKind.INCLUDED and not extra.monthly_fee:
        lead = _("%(name)s is paid for in the basic charge.") % {"name": extra.name}
    else:
        lead = add_on_cost(terms, extra, extra.name)
        small_print.append(
            _("It is optional.") if extra.kind == AddOnKind.OPTIONAL else _("It comes with the plan.")
        )
    if extra.monthly_fee and extra.free_bills:
        small_print.append(_("It is free for %s.") % months(extra.free_bills))
    if extra.households_only:
        small_print.append(_("Only households can use it."))
    outlives = (
        _("It goes on after the power contract ends, until you cancel it too.") * extra.outlives_contract
    )
    return Fact.of(extra, pgettext("summary", "Add-on"), lead, outlives, sentences(*small_print))


def say_add_ons(terms: Terms) -> Iterator[str]:
    for extra in terms.contract.add_ons_offered:
        name, taken = f"「{extra.name}」", extra in terms.contract.add_ons
        if not extra.monthly_fee:
            yield f"このプランには{name}が含まれていて、別の料金はかかりません。"
            continue
        optional = extra.kind == AddOnKind.OPTIONAL
        yield f"ご希望により、{name}をお付けできます。" if optional else f"このプランには{name}が付きます。"
        if extra.free_bills:
            yield f"最初の{extra.free_bills}か月は無料ですが、"
        yield f"{terms.month(extra.free_bills + 1)}のご請求から、"
        yield f"毎月{labels.yen(extra.monthly_fee)}がかかります。"
        if taken:
            yield "この料金は試算に入っております。"
        elif optional:
            yield "今回はお付けしないものとして試算しております。"
        elif not extra.free_bills:
            yield "今回はお外しになるものとして試算しておりますので、お申し込みの際にお申し付けください。"
        else:
            yield "料金がかかる前におやめになるものとして試算しておりますので、"
            yield "お手続きをお忘れなくお願いします。"
        if extra.outlives_contract:
            yield "電気を解約されても続きますので、別に解約のお手続きが必要です。"
        yield extra.note.ja


def billing_fees(terms: Terms, catalogue: Catalogue) -> Iterator[Fact]:
    """What the way of paying and a paper bill add to the first bill."""

    def told(name: str, label: str, priced: str, free: str, unknown: str = "") -> Iterator[Fact]:
        figures = in_force(terms, catalogue, name)
        if unknown and not figures:
            yield Fact(label, unknown)
        for slug, figure in figures.items():
            area = catalogue.areas.get(slug)
            where = _("%(item)s (%(area)s)") % {"item": label, "area": labels.name(area)} if area else label
            yield Fact(
                where, priced % {"fee": yen(figure.value)} if figure.value else free, source=figure.source
            )

    # A discount without a row does not exist; a fee without a row is unknown.
    label, unknown = pgettext("summary", "Direct debit"), _("The fee is unknown.")
    yield from told(Parameter.Name.TRANSFER_DISCOUNT, label, _("%(fee)s off each bill."), _("No discount."))
    label = pgettext("summary", "Paying at a convenience store")
    yield from told(Parameter.Name.KONBINI_FEE, label, _("%(fee)s for each payment."), _("None."), unknown)
    label = pgettext("summary", "Paper bill")
    yield from told(Parameter.Name.PAPER_FEE, label, _("%(fee)s a month."), _("None."), unknown)


def in_force(terms: Terms, catalogue: Catalogue, name: str) -> dict[str, Figure]:
    """A retailer's figure on the first bill: for all areas, then for each area that has its own."""
    series = {area: terms.retailer.series(name, area) for area in (ALL_AREAS, *catalogue.areas)}
    return {area: figure for area in series if (figure := series[area].at(terms.query.start + 1))}


def late_interest(terms: Terms) -> Fact:
    label, percent = pgettext("summary", "Paying late"), terms.retailer.late_interest_percent
    if percent is None:
        return Fact(label, _("The interest rate is unknown."))
    lead = _("Interest of %(percent)s%% a year may be charged.") % {"percent": number(percent)}
    return Fact(label, lead, source=terms.retailer.source)


def say_late_interest(terms: Terms) -> Iterator[str]:
    if percent := terms.retailer.late_interest_percent:
        yield f"お支払いが遅れますと、年{number(percent)}パーセントの延滞利息がかかることがあります。"
