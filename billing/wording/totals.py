"""What a plan's total rests on, what it leaves out, and how far it may move."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from billing.engine import Comparison, Cost, PlanResult
from billing.engine.codes import Basis, Omission, PriceMoves
from billing.engine.risk import Outlook, PriceRisk, price_moves
from billing.wording import labels
from plans import formatting


def stand_in_name(comparison: Comparison) -> str:
    """Whose prices stand in for unknown ones. Short enough for "if its prices equalled …"."""
    if comparison.query.current:
        return _("your current plan")
    regulated = comparison.stay.catalogue.regulated_plan(comparison.query.area)
    return regulated.retailer.short_name if regulated else ""


def unranked_total(comparison: Comparison, cost: Cost) -> str:
    """The bills of a plan that has no rank, worded as no more than they are."""
    if cost.total is None:
        return _("Bills and total: unknown, as we have no unit prices for this contract.")
    figures = {
        "baseline": stand_in_name(comparison),
        "average": labels.yen(cost.average_bill),
        "total": labels.yen(cost.total),
        "stay": labels.duration(comparison.query.months),
    }
    if cost.basis == Basis.REFERENCE:
        message = _(
            "If its prices equalled those of %(baseline)s: %(average)s a month, %(total)s over %(stay)s."
        )
        return message % figures
    return _("What we can work out comes to %(total)s over %(stay)s.") % figures


def gap(comparison: Comparison, yen: int) -> str:
    """A saving or a loss against an estimated baseline is no more exact than that."""
    return labels.about(abs(yen)) if comparison.estimate else labels.yen(abs(yen))


def against_baseline(comparison: Comparison, saving: int) -> str:
    if not saving:
        return _("The same")
    return (_("%s less") if saving > 0 else _("%s more")) % gap(comparison, saving)


def bills_alone(comparison: Comparison, saving: int) -> str:
    """For a plan whose prices we know and whose fees we do not."""
    if not saving:
        return _("The bills alone are the same")
    return (_("Bills: %s less") if saving > 0 else _("Bills: %s more")) % gap(comparison, saving)


def ranked_caveat(comparison: Comparison) -> str:
    if comparison.baseline and comparison.baseline.rank:
        return ""
    return _("They are in order among themselves only. Any of them may cost more than your current plan.")


def partly_known_caveat(results: Sequence[PlanResult]) -> str:
    """Said once, above the plans that have prices and no rank."""
    compared = any(result.bills_saving is not None for result in results)
    return formatting.sentences(
        _("What is unknown is not in the total."), _("Only the bills can be compared.") if compared else ""
    )


def no_prices_caveat(comparison: Comparison, results: Sequence[PlanResult]) -> str:
    """Said once, above the plans that have no prices of their own."""
    stand_ins = [result.cost for result in results if result.cost.basis == Basis.REFERENCE]
    if not stand_ins:
        return _("Their fees are known. Their bills and totals cannot be worked out.")
    assumed = _("※ If their prices equalled those of %s.") % stand_in_name(comparison)
    if example := next((cost for cost in stand_ins if (cost.market_exposure or 0) > 0), None):
        figures = {
            "retailer": example.retailer.short_name,
            "amount": labels.about(example.market_exposure or 0),
            "stay": labels.duration(comparison.query.months),
        }
        on_top = _("A market adjustment with no cap comes on top: %(amount)s over %(stay)s at %(retailer)s.")
        return formatting.sentences(assumed, on_top % figures)
    has_market = any(cost.market for cost in stand_ins)
    return formatting.sentences(assumed, _("A market adjustment with no cap comes on top.") * has_market)


def leaving_after_stay(comparison: Comparison, cost: Cost) -> str:
    """The two last columns of a plan's line, added up."""
    query, mark = comparison.query, labels.STAND_IN * bool(cost.basis == Basis.REFERENCE and cost.clawback)
    figures = {
        "stay": labels.duration(query.months),
        "month": labels.month(query.start + query.months),
        "sum": labels.yen(cost.exit_costs[-1]) + mark * (cost.exit_costs[-1] is not None),
        "clawback": labels.yen(cost.clawback) + mark,
        "fee": labels.yen(cost.cancellation),
    }
    line = _("Cost of leaving after %(stay)s (%(month)s): %(sum)s") % figures
    if cost.clawback == 0:
        return line
    return line + _(" (clawback %(clawback)s + cancellation cost %(fee)s)") % figures


def left_out(cost: Cost) -> str:
    sentences = []
    unknown = cost.not_included if cost.total is not None else ()
    if cost.market_exposure is not None and cost.market:
        unknown = tuple(code for code in unknown if code != Omission.MARKET_ADJUSTMENT)
        message = _("On top of that, expect a market adjustment of %s.")
        sentences.append(message % labels.yen(cost.market_exposure))
    if unknown:
        sentences.append(_("Unknown, and not in this total: %s.") % labels.omissions(unknown))
    return formatting.sentences(*sentences)


def risk_line(outlook: Outlook, cost: Cost, risk: PriceRisk | None) -> str:
    if risk is None:
        is_unknown = cost.market and cost.market.unknown
        return _("Its market formula is unknown, so no range can be shown.") if is_unknown else ""
    line = (
        _("At those prices, with the market adjustment, %(low)s to %(high)s over the scenarios.")
        if cost.basis == Basis.REFERENCE
        else _("%(low)s to %(high)s over the scenarios.")
    ) % {"low": labels.yen(risk.lowest), "high": labels.yen(risk.highest)}
    if risk.lowest == risk.highest and cost.basis != Basis.REFERENCE:
        line = _("The total is the same in every scenario.")
    if risk.peak_bill is None or outlook.peak_month is None:
        return line
    figures = {
        "line": line,
        "month": labels.month(outlook.peak_month),
        "peak": labels.yen(risk.peak_bill),
        "usual": labels.yen(risk.usual_bill),
    }
    if price_moves(outlook.comparison.stay, cost) != PriceMoves.MARKET:
        return (
            _("%(line)s One bill at the record price of %(month)s: %(peak)s, no higher than usual.") % figures
        )
    return _("%(line)s One bill at the record price of %(month)s: %(peak)s, against %(usual)s.") % figures


def break_even(comparison: Comparison, result: PlanResult) -> str:
    margin = result.break_even
    if margin is None:
        return ""
    if margin > 0:
        line = _(
            "Break-even: its prices, adjustments included, must be ¥%(margin)s a kWh below "
            "those of %(baseline)s."
        )
    elif margin < 0:
        line = _(
            "Break-even: its prices, adjustments included, may be at most ¥%(margin)s a kWh above "
            "those of %(baseline)s."
        )
    else:
        line = _("Break-even: its prices, adjustments included, must not exceed those of %(baseline)s.")
    return line % {"margin": labels.number(abs(margin)), "baseline": stand_in_name(comparison)}
