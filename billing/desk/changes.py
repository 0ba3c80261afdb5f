"""What differs between the snapshots of two saves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from billing.desk import checklist
from billing.desk.snapshot import words
from billing.wording import labels

FIGURES = {
    "total": _("Total"),
    "average_bill": _("Monthly average"),
    "bills_total": _("All bills"),
    "upfront": _("Upfront fee"),
    "discount": _("Long-term discount"),
    "clawback": _("Clawback"),
    "cancellation": _("Cancellation cost"),
    "switching": _("Current plan's exit fee"),
    "market_exposure": _("Market adjustment on top"),
    "highest": _("Total in the highest scenario"),
    "saving": _("Saving on the baseline"),
}


class Change(NamedTuple):
    label: str
    before: str
    after: str
    difference: str = ""


@dataclass(frozen=True)
class Changes:
    rows: list[Change]
    # Paragraphs of the script.
    dropped: list[str]
    added: list[str]

    def __bool__(self) -> bool:
        return bool(self.rows or self.dropped or self.added)


def between(old: Sequence[Mapping[str, Any]], new: Sequence[Mapping[str, Any]]) -> Changes:
    """Each holds a call's contracts, in order."""
    rows = [] if len(old) == len(new) else [Change(str(_("Contracts")), str(len(old)), str(len(new)))]
    for before, after in zip(old, new, strict=False):
        whose = f"{after['chosen']['contract']} " * (len(new) > 1)
        rows += [row._replace(label=whose + row.label) for row in _rows(before, after)]
    said, says = _paragraphs(old[0]), _paragraphs(new[0])
    return Changes(
        rows, [text for text in said if text not in says], [text for text in says if text not in said]
    )


def _rows(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[Change]:
    before, after = _facts(old), _facts(new)
    rows = [
        Change(label, before.get(label, "—"), after.get(label, "—"))
        for label in before | after
        if before.get(label) != after.get(label)
    ]
    for name, label in FIGURES.items():
        was, now = old["figures"].get(name), new["figures"].get(name)
        if was != now:
            difference = "" if None in (was, now) else labels.signed_yen(now - was)
            rows.append(Change(str(label), labels.yen(was), labels.yen(now), difference))
    return rows


def _facts(snapshot: Mapping[str, Any]) -> dict[str, str]:
    return {
        str(_("Plan")): snapshot["plan"]["name"],
        **dict(words(snapshot)["conditions"]),
        str(_("Rank")): str(snapshot["figures"]["rank"] or "—"),
    }


def _paragraphs(snapshot: Mapping[str, Any]) -> list[str]:
    return [line for page in checklist.pages(snapshot, {}) for line in page.lines]
