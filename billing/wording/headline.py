"""The answer in one sentence, and what would change it."""

from django.utils.translation import gettext as _

from billing.engine import Comparison, PlanResult
from billing.engine.codes import Omission
from billing.engine.cost import MINOR_OMISSIONS
from billing.engine.risk import Outlook
from billing.wording import labels
from plans import formatting

_SETTLED_BY_ADJUSTMENT = {Omission.FUEL_ADJUSTMENT, Omission.CAPACITY_FEE}


def contenders(comparison: Comparison) -> list[PlanResult]:
    """The baseline comes first, so that a plan must really beat it to win."""
    results = dict.fromkeys((comparison.baseline, *comparison.plans))
    return [result for result in results if result and result.cost.is_rankable]


def winner(comparison: Comparison) -> PlanResult | None:
    return min(contenders(comparison), key=lambda result: result.cost.total or 0, default=None)


def sentence(comparison: Comparison) -> str:
    best, baseline = winner(comparison), comparison.baseline
    if best is None:
        return _(
            "No plan can be ranked for this contract, as we lack their prices. "
            "Compare their fees below, or type in your own prices."
        )
    figures = {
        "plan": labels.plan_title(best),
        "baseline": labels.plan_title(baseline) if baseline else "",
        "stay": labels.duration(comparison.query.months),
        "scenario": labels.name(comparison.stay.scenario),
        "total": labels.yen(best.cost.total),
        "saving": labels.yen(best.saving),
    }
    if best is baseline:
        return (
            _(
                "Among plans with known prices nothing beats the baseline, %(plan)s, "
                "at %(total)s over %(stay)s (scenario: %(scenario)s)."
            )
            % figures
        )
    if best.saving is None:
        return (
            _(
                "Among plans with known prices %(plan)s is cheapest, at %(total)s over %(stay)s "
                "(scenario: %(scenario)s); we lack the baseline's prices, so no saving can be given."
            )
            % figures
        )
    return (
        _(
            "Among plans with known prices %(plan)s is cheapest, at %(total)s over %(stay)s: "
            "%(saving)s less than the baseline, %(baseline)s (scenario: %(scenario)s)."
        )
        % figures
    )


def offer_line(comparison: Comparison, offer: PlanResult) -> str:
    """What came of the prices that the customer typed, or why they got no rank."""
    figures = {
        "plan": labels.plan_title(offer),
        "stay": labels.duration(comparison.query.months),
        "total": labels.yen(offer.cost.total),
        "rank": offer.rank,
        "omissions": labels.omissions(offer.cost.not_included),
    }
    if offer.rank:
        return _("At the prices you typed, %(plan)s is No. %(rank)s, at %(total)s over %(stay)s.") % figures
    line = _("At the prices you typed, %(plan)s has no rank, as we do not know: %(omissions)s.") % figures
    if set(offer.cost.not_included) - MINOR_OMISSIONS <= _SETTLED_BY_ADJUSTMENT:
        return formatting.sentences(line, _("Enter the adjustment (0 if there is none) to rank it."))
    return line


def caveat(outlook: Outlook) -> str:
    best = winner(outlook.comparison)
    if best is None:
        return ""
    changes = [*_under_other_scenarios(outlook, best), *_over_other_stays(outlook, best)]
    return _("But the cheapest is %s.") % labels.listing(changes) if changes else ""


def _under_other_scenarios(outlook: Outlook, best: PlanResult) -> list[str]:
    scenarios_won: dict[str, list[str]] = {}
    for comparison in outlook.scenarios.values():
        other, same = winner(comparison), comparison.get(best.plan.slug)
        if other and same and other.cost.total != same.cost.total:
            scenario = _("“%s”") % labels.name(comparison.stay.scenario)
            scenarios_won.setdefault(labels.plan_title(other), []).append(scenario)
    return [
        _("%(plan)s under %(scenarios)s") % {"plan": plan, "scenarios": labels.listing(names)}
        for plan, names in scenarios_won.items()
    ]


def _over_other_stays(outlook: Outlook, best: PlanResult) -> list[str]:
    """The nearest shorter and the nearest longer stays that another plan wins."""
    rivals = [(result, result.cost.totals) for result in contenders(outlook.longest) if result.cost.totals]
    own = next((totals for result, totals in rivals if result.plan.slug == best.plan.slug), None)
    if own is None:
        return []
    winners: list[PlanResult | None] = []
    for mine, totals in zip(own, zip(*(totals for _result, totals in rivals), strict=True), strict=True):
        lowest = min(totals)
        winners.append(rivals[totals.index(lowest)][0] if lowest < mine else None)
    chosen, changes = outlook.comparison.query.months, []
    for stays in (range(chosen - 1, 0, -1), range(chosen + 1, len(winners) + 1)):
        run: list[int] = []
        for stayed in stays:
            if run and winners[stayed - 1] is not winners[run[0] - 1]:
                break
            if winners[stayed - 1]:
                run.append(stayed)
        if run and (other := winners[run[0] - 1]):
            months = labels.span(min(run), max(run))
            changes.append(
                _("%(plan)s for a stay of %(months)s months")
                % {"plan": labels.plan_title(other), "months": months}
            )
    return changes
