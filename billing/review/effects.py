"""What a change to the catalogue does to the standard customers."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from billing.catalogue import build_catalogue, current_catalogue
from billing.engine import Catalogue
from billing.review import customers, findings, words
from billing.review.reach import reach
from billing.review.visits import Total, View, Visit
from billing.wording import labels
from plans.changes.alerts import Alert, Limits
from plans.changes.large_moves import percent
from plans.changes.slips import alters_answers
from plans.models import Change

_TOTALS_SHOWN = 3


@dataclass(frozen=True)
class Line:
    """A customer, with the plan whose total moves most for them."""

    visit: Visit
    total: Total | None

    @property
    def customer(self) -> str:
        return words.customer(self.visit)

    @property
    def stay(self) -> str:
        return words.stay(self.visit)

    @property
    def plan(self) -> str:
        return words.plan(self.total.plan) if self.total else ""

    @property
    def sides(self) -> list[tuple[str, str]]:
        return [words.total(self.total.before), words.total(self.total.after)] if self.total else []

    @property
    def difference(self) -> str:
        difference = self.total.difference if self.total else None
        return "-" if difference is None else labels.signed_yen(difference)

    @property
    def percent(self) -> str:
        """A first price has nothing before it, so it is set against the regulated plan."""
        old, new = (self.total.before, self.total.after) if self.total else (None, None)
        if not (new and new.total is not None):
            return ""
        regulated = self.visit.after.baseline
        if new.is_rankable and not (old and old.is_rankable) and regulated and regulated.total:
            return _("%(percent)s on the regulated plan") % {"percent": percent(regulated.total, new.total)}
        return percent(old.total, new.total) if old and old.total and old.total != new.total else ""

    @property
    def verdicts(self) -> list[str]:
        """One, or the old and the new."""
        views = (self.visit.before, self.visit.after) if self.visit.has_verdict else ()
        return list(dict.fromkeys(words.verdict(view.verdict) for view in views))


class Effects:
    """Make it while the changes are written. It prices later, when the database may be free again."""

    def __init__(self, before: Catalogue, changes: list[Change]) -> None:
        self._before, self._after = before, build_catalogue()
        self._reach = reach(list(filter(alters_answers, changes)), before, self._after)
        self._limits = Limits.before(changes)

    @cached_property
    def visits(self) -> list[Visit]:
        visits = []
        for occasion in self._reach.occasions:
            areas = (catalogue.areas.get(occasion.area) for catalogue in (self._before, self._after))
            kinds = [kind for area in areas if area for kind in area.contracts]
            for query in customers.queries(occasion.area, kinds, occasion.start):
                before, after = View(self._before, query), View(self._after, query)
                visits.append(Visit(query, before, after, self._reach, occasion.has_verdict))
        return visits

    @cached_property
    def alerts(self) -> list[Alert]:
        return findings.alerts(self.visits, self._limits)

    @cached_property
    def news(self) -> list[str]:
        return findings.news(self.visits)

    @property
    def customer_count(self) -> int:
        return sum(visit.is_today for visit in self.visits)

    @property
    def starts(self) -> str:
        return words.starts(self.visits)

    @property
    def verdicts_hold(self) -> bool:
        return not any(visit.verdict_changes for visit in self.visits)

    @cached_property
    def lines(self) -> list[Line]:
        return [Line(visit, visit.most_moved) for visit in self.visits]

    @cached_property
    def headlines(self) -> list[Line]:
        """The largest moves: each customer once, and today's before another month's."""
        moved = [(line.visit.is_today, line.total.weight, line) for line in self.lines if line.total]
        moved.sort(key=lambda each: each[:2], reverse=True)
        distinct: dict[str, Line] = {}
        for _is_today, _weight, line in moved:
            distinct.setdefault(line.customer, line)
        return list(distinct.values())[:_TOTALS_SHOWN]


def foresee(**_signal: Any) -> Callable[[list[Change]], Effects]:
    """Call before a write, and call the result once the changes are written."""
    before = current_catalogue()
    return lambda changes: Effects(before, changes)
