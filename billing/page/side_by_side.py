"""A few plans in columns."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.engine.contract import free_windows
from billing.engine.cost import average
from billing.engine.terms import CancellationRule
from billing.results import cells
from billing.results.rows import Row
from billing.wording import current_contract, labels
from billing.wording.facts import leaving

YEARS = (1, 2, 3, 5)


class Cell(NamedTuple):
    figure: str
    remarks: list[str]

    @property
    def is_stand_in(self) -> bool:
        return self.figure.endswith(labels.STAND_IN)


class Line(NamedTuple):
    label: str
    cells: list[Cell]
    is_total: bool = False

    @property
    def differs(self) -> bool:
        return any(cell != self.cells[0] for cell in self.cells)


def lines(rows: list[Row]) -> Iterator[Line]:
    def line(label: object, cell: Callable[[Row], list[str]]) -> Line:
        texts = [cell(row) for row in rows]
        return Line(str(label), [Cell(figure, list(filter(None, remarks))) for figure, *remarks in texts])

    def money(label: object, amount: Callable[[Row], int | None]) -> Line:
        return line(label, lambda row: [labels.yen(amount(row))])

    def billed(label: str, amount: Callable[[list[int]], int | None]) -> Line:
        """A figure that rests on unit prices is marked where they are stand-ins."""
        return line(label, lambda row: [_on_prices(row, amount(row.cost.bills) if row.cost.bills else None)])

    query = rows[0].comparison.query
    yield line(_("Total over %s") % labels.duration(query.months), _total)._replace(is_total=True)
    if any(row.is_stand_in for row in rows):
        yield line(_("Market adjustment on top"), _exposure)
    if any(row.result.bills_saving is not None and not row.is_baseline for row in rows):
        yield line(_("Against the baseline"), lambda row: [cells.difference(row).text or "—"])
    yield billed(_("First bill"), lambda bills: bills[0])
    yield billed(_("Monthly average"), average)
    if query.months >= 12:
        yield billed(_("First year's bills"), lambda bills: sum(bills[:12]))
    if query.months > 12:
        yield billed(_("Later years, per year"), lambda bills: average([12 * bill for bill in bills[12:]]))
    yield money(pgettext("column", "Upfront"), lambda row: row.cost.upfront)
    yield line(labels.LINES["add_on"], _add_ons)
    yield line(labels.LINES["discount"], lambda row: [_discounted(row, row.cost.discount)])
    yield line(_("Clawback"), lambda row: [_discounted(row, row.cost.clawback)])
    yield line(
        _("Cancellation cost"), lambda row: [labels.yen(row.cost.cancellation), row.cancellation_remark]
    )
    if cells.has_switching(query):
        yield line(_("Leaving your current plan"), lambda row: [cells.switching(row).text])
    yield line(_("Total over the scenarios"), _range)
    for years in YEARS:
        label = _("Cost of leaving after %s") % labels.duration(12 * years)
        yield Line(label, [Cell(_leaving(row, 12 * years), []) for row in rows])
    yield line(_("Contract term"), lambda row: [_term(_rule(row))])
    yield line(_("Months with no cancellation cost"), _free_months)
    yield line(_("Notice to leave"), _notice)
    yield line(_("Price moves"), lambda row: [str(labels.PRICE_MOVES[row.moves])])
    if any(row.doubts for row in rows):
        yield Line(_("Take note"), [Cell("" if row.doubts else "—", row.doubts) for row in rows])


def _rule(row: Row) -> CancellationRule | None:
    if not row.is_current:
        return row.cost.contract.cancellation
    return row.comparison.leaving.contract.cancellation if row.comparison.leaving else None


def _on_prices(row: Row, amount: int | None) -> str:
    return labels.yen(amount) + labels.STAND_IN * (row.is_stand_in and amount is not None)


def _discounted(row: Row, amount: int | None) -> str:
    return _on_prices(row, amount) if amount else labels.yen(amount)


def _leaving(row: Row, stayed: int) -> str:
    if row.is_current:
        own = row.comparison.leaving
        return (
            current_contract.amount(own, stayed) if own else labels.yen(row.comparison.query.current_exit_fee)
        )
    cost = row.exits.cost
    if stayed > len(cost.exit_costs):
        return labels.yen(None)
    amount = cost.exit_costs[stayed - 1]
    return _on_prices(row, amount) if cost.clawbacks[stayed - 1] else labels.yen(amount)


def _add_ons(row: Row) -> list[str]:
    start, texts = row.comparison.query.start, []
    for add_on in row.cost.contract.add_ons:
        if add_on.monthly_fee:
            texts.append(_("%s a month") % labels.yen(add_on.monthly_fee))
            texts.append(_("from the bill of %s") % labels.month(start + add_on.free_bills + 1))
        texts.append(add_on.name)
    return texts or [_("None")]


def _total(row: Row) -> list[str]:
    left_out = row.cost.not_included if row.cost.total is not None else ()
    remark = _("Not in the total: %s") % labels.omissions(left_out) if left_out else ""
    return [_on_prices(row, row.cost.total), remark]


def _exposure(row: Row) -> list[str]:
    if not row.is_stand_in or not row.cost.market:
        return ["—"]
    exposure = row.cost.market_exposure
    return [labels.yen(None) if exposure is None else labels.signed_yen(exposure)]


def _range(row: Row) -> list[str]:
    if row.risk is None:
        return [labels.yen(None)]
    remark = _("with the market adjustment") if row.cost.market_exposure else ""
    if row.risk.lowest == row.risk.highest:
        return [_on_prices(row, row.risk.lowest), remark]
    figures = {"first": labels.yen(row.risk.lowest), "last": _on_prices(row, row.risk.highest)}
    return [_("%(first)s to %(last)s") % figures, remark]


def _term(rule: CancellationRule | None) -> str:
    if rule is None or (rule.penalty is None and rule.first_term_months is None):
        return _("Unknown")
    if rule.first_term_months is None:
        return _("No fixed term")
    first = labels.duration(rule.first_term_months)
    if rule.renewal_months is None:
        return _("At least %s") % first
    renewal = labels.duration(rule.renewal_months)
    return _("%(first)s, then renewed every %(renewal)s") % {"first": first, "renewal": renewal}


def _free_months(row: Row) -> list[str]:
    if row.is_current:
        own = row.comparison.leaving
        return [(own and current_contract.free_month(own)) or _("Unknown")]
    contract = row.cost.contract
    if (fee := contract.cancellation_fee) is None:
        return [_("Unknown")]
    windows = free_windows(contract.cancellation, len(row.exits.cost.exit_costs))[:3]
    return list(map(row.exits.dates, windows)) or [_("Never") if fee else _("Any month")]


def _notice(row: Row) -> list[str]:
    period = leaving.notice_period(row.cost.retailer)
    return [_("%s before") % period if period else _("Unknown")]
