"""A snapshot's total in its parts, and several contracts' totals side by side."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from billing.desk.changes import FIGURES
from billing.desk.snapshot import words
from billing.engine.codes import Basis
from billing.wording import labels

_PARTS = ("average_bill", "bills_total", "upfront", "clawback", "cancellation")


class Amount(NamedTuple):
    label: str
    text: str
    remark: str = ""


class Row(NamedTuple):
    label: str
    cells: list[Amount]
    together: Amount


def _names(snapshots: Sequence[Mapping[str, Any]]) -> list[str]:
    is_switching = any(shown["figures"]["switching"] != 0 for shown in snapshots)
    return [*_PARTS, *["switching"] * is_switching]


def _amount(shown: Mapping[str, Any], name: str) -> Amount:
    told, label = words(shown), str(FIGURES[name])
    if name == "clawback" and (repaid := told.get("repaid", {}).get(str(shown["months"]))):
        return Amount(label, repaid)
    remarks = {"cancellation": told["cancellation_remark"], "total": _caveat([shown])}
    return Amount(label, labels.yen(shown["figures"][name]), remarks.get(name, ""))


def _caveat(snapshots: Sequence[Mapping[str, Any]]) -> str:
    figures = [shown["figures"] for shown in snapshots]
    if any(each["total"] is None for each in figures):
        return ""
    if any(each["basis"] == Basis.REFERENCE for each in figures):
        return _("at stand-in prices")
    return _("without the charges that are unknown") * any(each["not_included"] for each in figures)


def amount_rows(shown: Mapping[str, Any]) -> list[Amount]:
    return [_amount(shown, name) for name in _names([shown])]


def table(snapshots: Sequence[Mapping[str, Any]]) -> list[Row]:
    """A sum with an unknown part is unknown. The last row is the total."""

    def row(name: str) -> Row:
        parts, label = [shown["figures"][name] for shown in snapshots], str(FIGURES[name])
        whole = labels.yen(None if None in parts else sum(parts))
        together = Amount(label, whole, _caveat(snapshots) * (name == "total"))
        return Row(label, [_amount(shown, name) for shown in snapshots], together)

    return [row(name) for name in (*_names(snapshots), "total")]
