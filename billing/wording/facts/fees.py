"""What is paid beside the electricity."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.engine.catalogue import ALL_AREAS, Catalogue
from billing.engine.clauses import Topic
from billing.engine.codes import AddOnKind
from billing.engine.figures import Figure
from billing.engine.terms import AddOn
from billing.wording import clauses, labels
from billing.wording.facts.terms import Fact, Terms, is_sure
from plans.formatting import months, sentences, yen
from plans.models import Parameter


def upfront_fee(terms: Terms) -> Fact:
    fee = terms.contract.upfront
    if fee is None or fee.amount is None:
        lead = _("Unknown: ask before you sign.")
    elif not fee.amount and fee.source.assumed:
        lead = _("Not confirmed: we assume that there is none.")
    else:
        lead = _("%(fee)s, once, when you sign up.") % {"fee": yen(fee.amount)} if fee.amount else _("None.")
    return Fact.of(fee, pgettext("summary", "Upfront fee"), lead)


def say_upfront_fee(terms: Terms) -> Iterator[str]:
    fee = terms.contract.upfront
    if fee is None or fee.amount is None:
        yield "初回事務手数料は未確認です。"
    elif not is_sure(fee.source):
        yield f"初回事務手数料は未確認で、{yen(fee.amount)}として試算しています。"
    else:
        yield f"初回事務手数料は{yen(fee.amount)}です。" if fee.amount else "初回事務手数料はかかりません。"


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
            yield f"{name}が付き、別料金はかかりません。"
            continue
        optional = extra.kind == AddOnKind.OPTIONAL
        yield f"ご希望で{name}も付けられます。" if optional and not taken else f"{name}が付きます。"
        if extra.free_bills:
            yield f"{extra.free_bills}か月は無料で、"
            yield f"{terms.month(extra.free_bills + 1)}のご請求から" if taken or not optional else "その後は"
        yield f"月{yen(extra.monthly_fee)}{'です' if is_sure(extra.source) else 'と見ています'}。"
        if optional and not taken:
            continue
        if not taken:
            yield "試算には入れておりません。ご不要なら、おやめになる手続きが必要です。"
        if extra.outlives_contract:
            yield "電気を解約されても続きますので、別に解約が必要です。"
        yield extra.note.ja


def billing_fees(terms: Terms, catalogue: Catalogue) -> Iterator[Fact]:
    """What the way of paying and a paper bill add to the first bill."""

    def told(name: str, label: str, priced: str, free: str, topic: Topic | None = None) -> Iterator[Fact]:
        figures, stated = in_force(terms, catalogue, name), clauses.text(terms, topic) if topic else ""
        # A discount without a row does not exist; a fee without a row is unknown.
        if topic and not figures:
            yield Fact(label, _("The fee is unknown."), stated, source=clauses.source(terms, topic))
        for slug, figure in figures.items():
            area = catalogue.areas.get(slug)
            where = _("%(item)s (%(area)s)") % {"item": label, "area": labels.name(area)} if area else label
            lead = priced % {"fee": yen(figure.value)} if figure.value else free
            fact = Fact(where, lead, stated, source=figure.source)
            if topic == Topic.KONBINI and not stated and clauses.text(terms, Topic.PAYMENT_METHODS):
                yield clauses.assumed(
                    fact, _("Its documents do not offer this way of paying, so the fee is our assumption.")
                )
            else:
                yield clauses.marked(terms, topic, fact) if topic else fact

    label = pgettext("summary", "Direct debit")
    yield from told(Parameter.Name.TRANSFER_DISCOUNT, label, _("%(fee)s off each bill."), _("No discount."))
    label, each = pgettext("summary", "Paying at a convenience store"), _("%(fee)s for each payment.")
    yield from told(Parameter.Name.KONBINI_FEE, label, each, _("None."), Topic.KONBINI)
    label = pgettext("summary", "Paper bill")
    yield from told(Parameter.Name.PAPER_FEE, label, _("%(fee)s a month."), _("None."), Topic.PAPER_FEE)


def in_force(terms: Terms, catalogue: Catalogue, name: str) -> dict[str, Figure]:
    """A retailer's figure on the first bill: for all areas, then for each area that has its own."""
    series = {area: terms.retailer.series(name, area) for area in (ALL_AREAS, *catalogue.areas)}
    return {area: figure for area in series if (figure := series[area].at(terms.query.start + 1))}


def late_interest(terms: Terms) -> Fact:
    label, percent = pgettext("summary", "Paying late"), terms.retailer.late_interest_percent
    if stated := clauses.fact(terms, Topic.LATE_INTEREST, label):
        return stated
    if percent is None:
        return Fact(label, _("The interest rate is unknown."))
    fact = Fact(label, clauses.from_figure(terms.retailer, Topic.LATE_INTEREST), source=terms.retailer.source)
    return clauses.marked(terms, Topic.LATE_INTEREST, fact)
