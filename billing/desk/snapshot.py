"""All that a quote shows, as plain JSON. The live desk draws from it too, so what is saved is what was seen.

Saved snapshots are never rewritten: a new layout takes a new FORMAT_VERSION, and old ones must still draw.
"""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from billing.desk import checklist
from billing.desk.key_terms import further_terms, key_terms
from billing.desk.offer import Offer
from billing.desk.script import script
from billing.engine import PlanResult
from billing.engine.contract import last_notice_day, leaving_day
from billing.engine.leaving import Leaving
from billing.engine.money import round_to_two_digits
from billing.engine.months import label
from billing.query import QueryForm
from billing.wording import current_contract, labels, notices, verdict
from billing.wording.facts import leaving
from billing.wording.notices import Code

FORMAT_VERSION = 2
Snapshot = dict[str, Any]
# Of a call that ended, or was put off, before there was anything to price.
WITHOUT_FIGURES: Snapshot = {"format_version": FORMAT_VERSION}
# The others speak of the customer's bills, which are erased while a snapshot is not.
_KEPT_NOTICES = (Code.STALE_JEPX, Code.STALE_FUEL_PRICES, Code.PAST_START)


def take(offers: Sequence[Offer], asked: Sequence[tuple[QueryForm, str]]) -> list[Snapshot]:
    """One for each contract. `asked` has its form, and the query string that gives its comparison again."""
    shared = {
        "script": script(offers),
        "key_terms": key_terms(offers),
        "further_terms": further_terms(offers),
        "checklist": checklist.items_for(offers),
    }
    return [_contract(offer, *each) | shared for offer, each in zip(offers, asked, strict=True)]


def _contract(offer: Offer, form: QueryForm, inputs: str) -> Snapshot:
    query, stay, retailer, operator = offer.query, offer.comparison.stay, offer.retailer, offer.operator
    baseline, bills = offer.comparison.baseline, offer.cost.bills
    words = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            words[language] = _words(offer, form)
    return {
        "format_version": FORMAT_VERSION,
        "inputs": inputs,
        "usage": list(query.kwh),
        "customer": query.customer,
        "area": query.area,
        "supply_point_prefix": stay.catalogue.areas[query.area].supply_point_prefix,
        "contract": query.contract,
        "size": None if query.size is None else str(query.size),
        "start": label(query.start),
        "months": query.months,
        "plan": {"slug": offer.result.plan.slug, "name": offer.name, "brand": offer.brand},
        "retailer": {
            "slug": retailer.slug,
            "name": retailer.name,
            "registration_number": retailer.registration_number,
            "phone": retailer.phone,
            "hours": retailer.hours,
            "email": retailer.email,
            "notice_days": retailer.notice_days,
            "notice_months": retailer.notice_months,
            "sold_by_operator": retailer.sold_by_operator,
        },
        "operator": {
            "name": operator.name,
            "phone": operator.phone,
            "hours": operator.hours,
            "privacy_notice": operator.privacy_notice,
            "role": str(operator.role),
        },
        "chosen": _chosen(offer),
        "figures": _figures(offer),
        "bills": [
            {"month": label(month), "kwh": kwh, "amount": bills[position] if bills else None}
            for position, (month, kwh) in enumerate(zip(stay.months, stay.kwh, strict=True))
        ],
        "exits": _exits(offer),
        "windows": [[window[0], window[-1]] for window in offer.terms.windows],
        "baseline": _row(baseline) if baseline else None,
        "comparison": [_row(result) for result in offer.comparison.plans],
        "words": words,
    }


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def fingerprint(snapshot: Snapshot) -> str:
    """The same for the same answer, however its inputs were spelt."""
    return digest(snapshot | {"inputs": ""})


def words(snapshot: Mapping[str, Any]) -> dict[str, Any]:
    """The snapshot's text in the page's language."""
    found: dict[str, Any] = snapshot["words"].get(translation.get_language()) or snapshot["words"]["ja"]
    return found


def _row(result: PlanResult) -> dict[str, Any]:
    return {
        "slug": result.plan.slug,
        "name": result.plan.name,
        "rank": result.rank,
        "saving": result.saving,
        "basis": result.cost.basis,
        "total": result.cost.total,
    }


def _chosen(offer: Offer) -> dict[str, Any]:
    """What the retailer needs in order to make the contract."""
    with translation.override("ja"):
        contract = labels.contract(offer.query)
    return {
        "area": offer.comparison.stay.catalogue.areas[offer.query.area].name,
        "contract": contract,
        "add_ons": [add_on.name for add_on in offer.contract.add_ons],
        "payment": offer.query.payment,
        "paper": offer.query.paper,
    }


def _figures(offer: Offer) -> dict[str, Any]:
    risk, result = offer.risk, offer.result
    return {
        "basis": offer.cost.basis,
        "long_term": offer.cost.long_term,
        "average_bill": offer.cost.average_bill,
        "bills_total": offer.cost.bills_total,
        "upfront": offer.cost.upfront,
        "discount": offer.cost.discount,
        "clawback": offer.cost.clawback,
        "cancellation": offer.cost.cancellation,
        "switching": offer.cost.switching,
        "total": offer.cost.total,
        "market_exposure": offer.cost.market_exposure,
        "rank": result.rank,
        "saving": result.saving,
        "break_even": None if result.break_even is None else str(result.break_even + 0),
        "not_included": list(offer.cost.not_included),
        "highest": risk.highest if risk else None,
        "scenario_totals": dict(risk.totals) if risk else None,
        "peak_bill": risk.peak_bill if risk else None,
    }


def _exits(offer: Offer) -> list[dict[str, Any]]:
    """On leaving after 1, 2, … bills."""
    query, rule, cost = offer.query, offer.contract.cancellation, offer.terms.cost or offer.cost
    exits = []
    for stayed, (clawback, fee) in enumerate(zip(cost.clawbacks, cost.cancellations, strict=True), 1):
        admin_fee = rule.admin_fee if rule and fee else 0
        notice_day = last_notice_day(offer.retailer, query, stayed)
        exits.append(
            {
                "day": leaving_day(query, stayed).isoformat(),
                "notice_day": notice_day.isoformat() if notice_day else None,
                "penalty": None if fee is None else fee - admin_fee,
                "admin_fee": admin_fee,
                "clawback": clawback,
                "total": cost.exit_costs[stayed - 1],
            }
        )
    return exits


def _words(offer: Offer, form: QueryForm) -> dict[str, Any]:
    comparison, cost = offer.comparison, offer.cost
    told = [*notices.cost_notices(comparison, cost), *notices.plan_notices(offer.result.plan)]
    told += [notice for notice in notices.answer_notices(comparison) if notice.code in _KEPT_NOTICES]
    sources = dict.fromkeys(
        (str(labels.FIGURES.get(source.figure, source.figure)), source.title, labels.source_details(source))
        for source in cost.sources
    )
    return {
        "baseline": labels.plan_title(comparison.baseline) if comparison.baseline else "",
        "conditions": _conditions(offer, form),
        "cancellation_remark": leaving.fee_avoided(offer.terms),
        "verdict": verdict.advice(comparison).message,
        "repaid": _repaid(offer),
        "exit_notes": _exit_notes(offer),
        "notices": [notice._asdict() for notice in told],
        "sources": [dict(zip(("figure", "title", "details"), source, strict=True)) for source in sources],
    }


def _repaid(offer: Offer) -> dict[str, str]:
    """By bills stayed: a clawback whose amount is unknown, in words."""
    cost, first_exit = offer.terms.cost or offer.cost, replace(offer.query, start=offer.query.start + 1)
    exits = Leaving(first_exit, offer.result.plan, offer.contract, cost.cancellations, cost.clawbacks, False)
    unknown = (wait for wait, clawback in enumerate(cost.clawbacks) if clawback is None)
    return {str(wait + 1): current_contract.what_is_repaid(exits, wait) for wait in unknown}


def _exit_notes(offer: Offer) -> list[str]:
    """What an exit cost takes for granted."""
    rule = offer.contract.cancellation
    notes = [labels.note(rule.note)] if rule and rule.source.assumed else []
    if rule and rule.fee and offer.query.waived:
        notes.append(_("The cancellation cost of %s is taken as waived.") % labels.yen(rule.fee))
    return list(filter(None, notes))


def _conditions(offer: Offer, form: QueryForm) -> list[list[str]]:
    """Without the postal code or a bill's own kWh: the customer's link shows these."""
    query, stay = offer.query, offer.comparison.stay
    usage = f"{labels.span(min(query.kwh), max(query.kwh))} kWh"
    if query.paid:
        usage = _("about %s") % f"{labels.number(round_to_two_digits(sum(query.kwh) // len(query.kwh)))} kWh"
    values = {
        "area": labels.name(stay.catalogue.areas[query.area]),
        "contract": labels.contract(query),
        "kwh": usage,
        "customer": labels.CUSTOMERS[query.customer],
        "start": labels.month(query.start),
        "months": labels.duration(query.months),
        "scenario": labels.name(stay.scenario),
        "reading_day": _("Day %s of each month") % query.reading_day,
    }
    if offer.contract.add_ons_offered:
        values["add_ons"] = labels.listing([add_on.name for add_on in offer.contract.add_ons]) or _("None")
    values["payment"] = form.fields["payment"].options[query.payment]  # type: ignore[attr-defined]
    names = {name: field.label for name, field in form.fields.items()}
    names |= {"kwh": _("Monthly usage"), "months": _("Length of stay"), "long_term": _("Long-term discount")}
    rows = [[str(names[name]), str(value)] for name, value in values.items()]
    flags = {"long_term": offer.cost.long_term, "paper": query.paper, "waived": query.waived}
    return rows + [[str(names[name]), _("Chosen")] for name, chosen in flags.items() if chosen]
