"""The money cells of a plan's line."""

from enum import StrEnum, auto
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.engine import Query
from billing.results.rows import Row
from billing.wording import labels, totals


class Look(StrEnum):
    """A cell's class in the stylesheet."""

    PLAIN = auto()
    ZERO = auto()
    UNKNOWN = auto()
    STAND_IN = "stand-in"
    SAVING = auto()
    # A difference in the bills alone.
    PARTIAL = auto()


class Cell(NamedTuple):
    text: str
    look: Look = Look.PLAIN
    remark: str = ""


def _money(amount: int | None, *, is_stand_in: bool = False) -> Cell:
    if not amount:
        return Cell(labels.yen(amount), Look.UNKNOWN if amount is None else Look.ZERO)
    return (
        Cell(labels.yen(amount) + labels.STAND_IN, Look.STAND_IN) if is_stand_in else Cell(labels.yen(amount))
    )


def monthly(row: Row) -> Cell:
    return _money(row.cost.average_bill, is_stand_in=row.is_stand_in)


def upfront(row: Row) -> Cell:
    return _money(row.cost.upfront)


def clawback(row: Row) -> Cell:
    return _money(row.cost.clawback, is_stand_in=row.is_stand_in)


def cancellation(row: Row) -> Cell:
    """A stay that happens to end in a free month must not hide that there is a fee."""
    cell, cost = _money(row.cost.cancellation), row.cost
    if cost.cancellation != 0 or not (fee := cost.contract.cancellation_fee):
        return cell
    return cell._replace(remark=pgettext("mark", "else %s") % labels.yen(fee))


def has_switching(query: Query) -> bool:
    return query.has_current or bool(query.current_exit_fee)


def switching(row: Row) -> Cell:
    comparison, amount = row.comparison, row.cost.switching
    leaving = comparison.leaving
    if amount and leaving and leaving.is_estimated and leaving.clawbacks[0]:
        return Cell(_("about %s") % labels.yen(amount), Look.STAND_IN)
    if not (leaving or row.is_current) and comparison.query.current_exit_fee is None:
        return Cell(pgettext("mark", "not given"), Look.ZERO)
    return _money(amount)


def total(row: Row) -> Cell:
    cost = row.cost
    cell = _money(cost.total, is_stand_in=row.is_stand_in)
    # An unknown fee can only add to it. An unknown adjustment may go either way, and has a mark of its own.
    if cost.has_whole_bills and not cost.is_rankable:
        return Cell(pgettext("or more", "%s+") % cell.text)
    return cell


def difference(row: Row) -> Cell:
    """Blank where nothing may be set against the baseline."""
    result, comparison = row.result, row.comparison
    if row.is_baseline:
        return Cell(_("baseline"), Look.ZERO)
    if result.saving is not None:
        look = Look.SAVING if result.saving > 0 else Look.PLAIN
        return Cell(totals.against_baseline(comparison, result.saving), look)
    if result.bills_saving is not None:
        return Cell(totals.bills_alone(comparison, result.bills_saving), Look.PARTIAL)
    return Cell("", Look.ZERO)
