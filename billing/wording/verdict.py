"""The verdict in words that claim no more than we know."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from billing.engine import Comparison, PlanResult
from billing.engine.codes import Obstacle, VerdictKind
from billing.engine.cost import MINOR_OMISSIONS
from billing.engine.current import Current
from billing.engine.moves import Move
from billing.engine.verdict import PassedOver, doubts
from billing.wording import current_contract, labels, totals, verdict_facts
from plans.formatting import months, sentences


@dataclass(frozen=True)
class Advice:
    kind: VerdictKind
    lead: str
    # The saving as it stands in `lead`, for a page to stress.
    figure: str = ""
    # Belongs in the same breath as the lead.
    reversal: str = ""
    # Why, when, and what was assumed.
    reasons: tuple[str, ...] = ()
    # At most three: what leaving costs, what a bad year does, whether there is a cap.
    facts: tuple[str, ...] = ()

    @property
    def message(self) -> str:
        return sentences(self.lead, self.reversal, *self.reasons)


def advice(comparison: Comparison) -> Advice:
    verdict = comparison.verdict
    if verdict.kind == VerdictKind.UNKNOWN:
        cause, remedy = _why_unknown(comparison)
        return Advice(verdict.kind, cause, reasons=(remedy,))
    reasons = _told(
        *_timing(comparison), _passed_over(comparison, verdict.passed_over), *_assumed(comparison)
    )
    if (move := verdict.move) is None:
        facts = _told(verdict_facts.cap(comparison, comparison.baseline.cost) if comparison.baseline else "")
        return Advice(verdict.kind, _stay(comparison), reasons=reasons, facts=facts)
    figure, reversal = totals.gap(comparison, move.saving), verdict_facts.reversal(comparison)
    bad_year = "" if reversal else verdict_facts.bad_year(comparison, figure)
    facts = _told(verdict_facts.fees(move.cost), bad_year, verdict_facts.new_cap(comparison, move.cost))
    return Advice(verdict.kind, _go(comparison, move, figure), figure, reversal, reasons, facts)


def how_to_switch(move: Move) -> tuple[str, ...]:
    """Beside an advised plan."""
    retailer = move.plan.retailer.short_name
    return (
        _("Apply to %s. The new retailer normally ends your old contract for you.") % retailer,
        _("Have a recent bill to hand, for your customer number and 22-digit supply point number."),
        _("Before you apply, confirm the prices and fees with %s: ours may not be the latest.") % retailer,
    )


def chosen_among(comparison: Comparison) -> str:
    """The field from which an advised plan was chosen."""
    return _("Chosen among the %s plans that we can price in full.") % comparison.verdict.priced


def _told(*lines: str) -> tuple[str, ...]:
    return tuple(filter(None, lines))


def _plan(move: Move) -> str:
    title, retailer = labels.plan_title(PlanResult(move.plan, move.cost)), move.plan.retailer.short_name
    if retailer in title:
        return _("“%s”") % title
    return _("“%(plan)s” from %(retailer)s") % {"plan": title, "retailer": retailer}


def _baseline(comparison: Comparison) -> str:
    if comparison.query.has_current or not comparison.baseline:
        return _("your current plan")
    return labels.plan_title(comparison.baseline)


def _go(comparison: Comparison, move: Move, saving: str) -> str:
    if comparison.verdict.kind == VerdictKind.WAIT:
        message = _(
            "Wait until %(month)s, then switch to %(plan)s: over %(stay)s it should cost %(saving)s "
            "less than %(baseline)s."
        )
    elif move.wait:
        message = _(
            "Switch to %(plan)s in %(month)s: over %(stay)s it should cost %(saving)s less than %(baseline)s."
        )
    else:
        message = _("Switch to %(plan)s: over %(stay)s it should cost %(saving)s less than %(baseline)s.")
    stay, month = labels.duration(comparison.query.months), labels.month(move.start)
    return message % {
        "plan": _plan(move),
        "baseline": _baseline(comparison),
        "saving": saving,
        "stay": stay,
        "month": month,
    }


def _stay(comparison: Comparison) -> str:
    figures = {"baseline": _baseline(comparison), "count": comparison.verdict.priced}
    if comparison.verdict.priced == 1:
        return (
            _("Stay with %(baseline)s: it is the only plan that we can price in full for this contract.")
            % figures
        )
    return (
        _("Stay with %(baseline)s: of the %(count)s plans that we can price in full, we advise no other.")
        % figures
    )


def _why_unknown(comparison: Comparison) -> tuple[str, str]:
    """The cause, and what would settle it."""
    baseline, costing = comparison.baseline, comparison.costing
    if baseline and baseline.cost.is_rankable:
        return (
            _("We cannot say whether to switch, as we do not know what leaving your current plan costs."),
            _("Ask your retailer for its exit fee, and enter it."),
        )
    if baseline and baseline.cost.has_own_prices:
        message = _("We cannot say whether to switch, as we lack a charge of %(baseline)s: %(charges)s.")
        charges = tuple(code for code in baseline.cost.not_included if code not in MINOR_OMISSIONS)
        lead = message % {"baseline": _baseline(comparison), "charges": labels.omissions(charges)}
    else:
        message = _("We cannot say whether to switch, as we lack the unit prices of %s.")
        lead = message % _baseline(comparison)
    if costing.current and comparison.query.current:
        return lead, _beyond_typed_prices(costing.current)
    if costing.stand_in:
        return lead, _("Enter a recent bill, or the unit prices of your current plan.")
    return lead, _("Enter the basic charge and unit prices printed on your own bill.")


def _beyond_typed_prices(current: Current) -> str:
    """Bills are refused where there are no regulated prices to set them against."""
    if current.regulated_prices:
        return _("Enter a recent bill in place of the unit prices, and we can estimate it.")
    if current.named:
        return _(
            "Leave the plan's name out, and enter its exit fee and all the adjustments on your bill "
            "as yen per kWh."
        )
    return _("Enter the adjustments on your bill too, as yen per kWh.")


def _timing(comparison: Comparison) -> Iterator[str]:
    verdict, leaving, move = comparison.verdict, comparison.leaving, comparison.verdict.move
    if verdict.is_too_late:
        yield _("No month of this stay is still open for notice. Choose a later start or a longer stay.")
    if move is None:
        return
    if (gain := verdict.gain_by_waiting) and gain > 0:
        yield _("Waiting gains %s over going as soon as you can.") % totals.gap(comparison, gain)
    if move.leaving_cost and comparison.query.has_current:
        fee = current_contract.amount(leaving, move.wait) if leaving else labels.yen(move.leaving_cost)
        if verdict.payback:
            message = _("Leaving costs %(fee)s, which pays for itself in %(months)s.")
            yield message % {"fee": fee, "months": months(verdict.payback)}
        else:
            yield _("That is after the %s that leaving costs.") % fee
    yield from deadline(comparison)


def deadline(comparison: Comparison) -> Iterator[str]:
    """The reasons that the cost of leaving gives too."""
    leaving, move = comparison.leaving, comparison.verdict.move
    if leaving and move:
        if leaving.notice_day(move.wait):
            yield current_contract.notice(leaving, move.wait)
        yield current_contract.doubtful_window(leaving, move.wait)


def table_differs(comparison: Comparison) -> str:
    """Why the verdict's saving is not the one in the list."""
    move = comparison.verdict.move
    if not move:
        return _savings_out_of_reach(comparison)
    if not move.wait:
        return ""
    months = {"start": labels.month(comparison.query.start), "month": labels.month(move.start)}
    return (
        _("The table is for switching in %(start)s and the verdict for %(month)s, so their savings differ.")
        % months
    )


def _savings_out_of_reach(comparison: Comparison) -> str:
    leaving = comparison.leaving
    if not (leaving and leaving.first_possible and any((each.saving or 0) > 0 for each in comparison.plans)):
        return ""
    message = _(
        "The table is for switching in %(start)s, too late for notice; the verdict goes by %(month)s on."
    )
    start, first = (current_contract.month_of(leaving, wait) for wait in (0, leaving.first_possible))
    return message % {"start": start, "month": first}


def _passed_over(comparison: Comparison, passed: PassedOver | None) -> str:
    if passed is None:
        return ""
    figures = {
        "plan": _plan(passed.move),
        "saving": totals.gap(comparison, passed.move.saving),
        "condition": labels.note(passed.move.plan.condition),
        "least": labels.yen(comparison.stay.catalogue.least_monthly_saving),
        "loss": totals.gap(comparison, passed.saving_today or 0),
    }
    match passed.obstacle:
        case Obstacle.CONDITION:
            return _("%(plan)s would save %(saving)s, but has a condition (%(condition)s).") % figures
        case Obstacle.IN_DOUBT:
            return (
                _("%(plan)s would save %(saving)s, but its prices or terms may be outdated or wrong.")
                % figures
            )
        case Obstacle.SMALL_GAIN:
            return _("%(plan)s would save only %(saving)s, under %(least)s a month.") % figures
    if passed.saving_today:
        return _("%(plan)s would save %(saving)s, but costs %(loss)s more if today's prices last.") % figures
    return _("%(plan)s would save %(saving)s, but we see no saving if today's prices last.") % figures


def _assumed(comparison: Comparison) -> Iterator[str]:
    query = comparison.query
    if comparison.estimate:
        yield current_contract.assumption(comparison.estimate)
        yield current_contract.ask_for_bills(comparison.estimate)
    elif comparison.baseline and doubts(comparison.baseline.cost):
        yield _("The prices or terms that we have for %s may be outdated or wrong.") % _baseline(comparison)
    if query.current_exit_fee and not query.has_current:
        yield _("Your exit fee is in every total. To weigh it against staying, tell us your plan or a bill.")
    if query.has_current and not query.current_plan and query.current_exit_fee is None:
        yield _("It counts no exit fee for your current plan: enter it if there is one.")
