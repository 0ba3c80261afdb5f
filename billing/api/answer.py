"""A comparison as JSON: money in whole yen, and null for unknown."""

from functools import cache
from typing import Any

from billing.engine import Comparison, Cost, PlanResult
from billing.engine.figures import Source
from billing.engine.months import label
from billing.query import QueryForm
from billing.wording import current_contract, labels, notices, verdict
from plans.formatting import sentences


def answer(form: QueryForm, comparison: Comparison) -> dict[str, Any]:
    query, stay, place = comparison.query, comparison.stay, form.place
    source_json = cache(_source)

    @cache
    def cost_json(cost: Cost) -> dict[str, Any]:
        figures = {
            "basis": cost.basis,
            "long_term": cost.long_term,
            "upfront": cost.upfront,
            "bills_total": cost.bills_total,
            "discount": cost.discount,
            "clawback": cost.clawback,
            "cancellation": cost.cancellation,
            "switching": cost.switching,
            "total": cost.total,
            "bills": cost.bills,
            "exit_costs": cost.exit_costs,
            "market_exposure": cost.market_exposure,
            "not_included": cost.not_included,
            "notices": [notice._asdict() for notice in notices.cost_notices(comparison, cost)],
            "sources": [source_json(source) for source in cost.sources],
        }
        return figures | {"lines": _lines(cost)} if form.cleaned_data["detail"] else figures

    def plan_json(result: PlanResult) -> dict[str, Any]:
        figures = cost_json(result.cost)
        return {
            "slug": result.plan.slug,
            "name": labels.plan_name(result.plan),
            "retailer": result.plan.retailer.slug,
            "retailer_name": result.plan.retailer.name,
            "rank": result.rank,
            "saving": result.saving,
            "bills_saving": result.bills_saving,
            "condition": labels.note(result.plan.condition) or None,
            "break_even": None if result.break_even is None else str(result.break_even + 0),
            **figures,
            "notices": figures["notices"]
            + [
                notice._asdict()
                for notice in (
                    *notices.plan_notices(result.plan),
                    *notices.add_on_notices(result.plan, query),
                )
            ],
        }

    messages = {(each.reason, each.plan.supply): each for each in comparison.unavailable}
    reasons = {key: notices.reason_message(comparison, each) for key, each in messages.items()}
    return {
        "area": query.area,
        "place": {"postal_code": place.postal_code, "name": place.name} if place else None,
        "scenario": stay.scenario.slug,
        "usage": {"kwh": query.kwh, "estimated": form.usage.estimated, "found_kwh": form.usage.found_kwh},
        "months": [label(month) for month in stay.months],
        "kwh": stay.kwh,
        "baseline": comparison.baseline.plan.slug if comparison.baseline else None,
        "verdict": _verdict(comparison),
        "leaving": _leaving(comparison),
        "margin": str(comparison.estimate.margin) if comparison.estimate else None,
        "notices": [notice._asdict() for notice in notices.answer_notices(comparison)],
        "plans": [plan_json(result) for result in comparison.plans],
        "unavailable": [
            {"slug": each.plan.slug, "reason": each.reason, "message": reasons[each.reason, each.plan.supply]}
            for each in comparison.unavailable
        ],
    }


def _verdict(comparison: Comparison) -> dict[str, Any]:
    found, move = comparison.verdict, comparison.verdict.move
    return {
        "kind": found.kind,
        "plan": move and move.plan.slug,
        "start": move and label(move.start),
        "saving": move and move.saving,
        "saving_low": found.saving_low,
        "saving_high": found.saving_high,
        "payback_months": found.payback,
        "gain_by_waiting": found.gain_by_waiting,
        "message": sentences(verdict.advice(comparison).message, verdict.table_differs(comparison)),
    }


def _leaving(comparison: Comparison) -> dict[str, Any] | None:
    if not (leaving := comparison.leaving):
        return None
    query = comparison.query
    return {
        "cancellation": leaving.cancellations[0],
        "clawback": leaving.clawbacks[0],
        "estimated": leaving.is_estimated,
        "exit_costs": leaving.costs[: query.months],
        "first_possible": label(query.start + leaving.first_possible),
        "next_free": None if leaving.next_free is None else label(query.start + leaving.next_free),
        "notice_by": leaving.notice_by and leaving.notice_by.isoformat(),
        "message": sentences(*current_contract.leaving_lines(leaving)),
    }


def _source(source: Source) -> dict[str, Any]:
    return {
        "figure": source.figure,
        "source": source.title,
        "as_of": source.as_of.isoformat() if source.as_of else None,
        "status": source.status,
        "assumed": source.assumed,
    }


def _lines(cost: Cost) -> list[dict[str, str]] | None:
    if cost.ledger is None:
        return None
    return [
        {name: f"{labels.exact(amount):f}" for name, amount in cost.ledger.lines(position).items()}
        for position in range(len(cost.ledger.bills))
    ]
