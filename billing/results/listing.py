"""A comparison arranged for the page: filtered, folded and charted."""

from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from billing.engine import PlanResult, compare
from billing.engine.catalogue import Plan, Retailer
from billing.engine.codes import Basis, Reason, Status
from billing.engine.risk import Outlook
from billing.query.page_form import PageForm
from billing.query.search import matches
from billing.results import charts, market_news, side_by_side
from billing.results.rows import Row, fold_key
from billing.wording import headline, labels, notices

MOST_PICKS = 4
FILTERS = ("q", "retailer", "no_fee", "no_market", "plan")


class Group(NamedTuple):
    retailer: Retailer
    rows: list[Row]
    search: str

    @property
    def brand(self) -> str:
        """The one that was searched for, or else the first."""
        brands = self.retailer.brands
        if not self.search:
            return brands[0]
        return next((brand for brand in brands if matches(brand, [self.search])), brands[0])

    @property
    def plan_count(self) -> int:
        return sum(len(row.results) for row in self.rows)

    @property
    def shared_risk_line(self) -> str:
        """What holds for every row is said once, above them."""
        lines = {row.risk_line for row in self.rows}
        return lines.pop() if len(lines) == 1 < len(self.rows) else ""


class Results:
    def __init__(self, form: PageForm) -> None:
        self.form = form
        # On a page `plan` only narrows the list, so that the answer and the ranks stay true of all plans.
        self.comparison = compare(form.catalogue, replace(form.query, plans=()))
        self.outlook = Outlook(self.comparison)
        asked = (self.comparison.get(slug) for slug in dict.fromkeys(form.given.getlist("pick")))
        self.picks = [result for result in asked if result]

    def row(self, *results: PlanResult) -> Row:
        return Row(self.outlook, list(results), self._query_without_offer)

    @cached_property
    def _query_without_offer(self) -> str:
        return self.form.with_(offer_plan=None, offer_basic=None, offer_energy=None, offer_adjustment=None)

    @property
    def stay(self) -> str:
        return labels.duration(self.comparison.query.months)

    @property
    def sentence(self) -> str:
        return headline.sentence(self.comparison)

    @property
    def caveat(self) -> str:
        return headline.caveat(self.outlook)

    @property
    def winner_warnings(self) -> list[str]:
        """The headline figure carries its own doubts."""
        best = headline.winner(self.comparison)
        said = notices.cost_notices(self.comparison, best.cost) if best else []
        codes = ("no_cap", "not_included", Status.OUTDATED, Status.DOUBTFUL, "typed_prices")
        return [notice.message for notice in said if notice.code in codes]

    @cached_property
    def rows(self) -> list[Row]:
        folded: dict[Hashable, list[PlanResult]] = {}
        for result in filter(self._passes_filters, self.comparison.plans):
            folded.setdefault(fold_key(result), []).append(result)
        # A picked plan leads its row, so that the row's checkbox is its own.
        return [self.row(*sorted(same, key=lambda each: each not in self.picks)) for same in folded.values()]

    @property
    def ranked(self) -> list[Row]:
        return [row for row in self.rows if row.result.rank]

    @cached_property
    def unranked(self) -> list[Group]:
        rows = (row for row in self.rows if not row.result.rank)
        search, by_retailer = self.form.cleaned_data["q"] or "", groupby(rows, lambda row: row.cost.retailer)
        return [Group(retailer, list(same), search) for retailer, same in by_retailer]

    @cached_property
    def is_filtered(self) -> bool:
        return any(self.form.cleaned_data[name] for name in FILTERS)

    @property
    def unfiltered_query(self) -> str:
        return self.form.with_(**dict.fromkeys(FILTERS))

    @property
    def shown_count(self) -> int:
        return sum(len(row.results) for row in self.rows)

    @cached_property
    def unavailable(self) -> list[tuple[str, list[str]]]:
        reasons: dict[tuple[Reason, str], list[str]] = {}
        examples = {}
        for each in self.comparison.unavailable:
            if self._is_sought(each.plan):
                key = (each.reason, each.plan.supply if each.reason == Reason.SUPPLY else "")
                reasons.setdefault(key, []).append(each.plan.name)
                examples[key] = each
        return [
            (notices.reason_message(self.comparison, examples[key]), plans) for key, plans in reasons.items()
        ]

    @property
    def unavailable_count(self) -> int:
        return sum(len(plans) for _reason, plans in self.unavailable)

    @cached_property
    def offer(self) -> PlanResult | None:
        return self.comparison.get(self.comparison.query.offer_plan or "")

    @cached_property
    def offer_line(self) -> str:
        return headline.offer_line(self.comparison, self.offer) if self.offer else ""

    @property
    def offer_is_listed(self) -> bool:
        return any(row.result is self.offer for row in self.rows)

    @property
    def offer_refusal(self) -> str:
        return next(notices.refusals(self.comparison, [self.comparison.query.offer_plan]), "")

    @property
    def picked_slugs(self) -> list[str]:
        return [result.plan.slug for result in self.picks]

    @property
    def unlisted_picks(self) -> list[str]:
        """Picks that have no checkbox of their own just now must still outlast an edit."""
        listed = {row.slug for row in self.rows}
        return [slug for slug in self.picked_slugs if slug not in listed]

    @cached_property
    def picked(self) -> list[Row]:
        return [self.row(result) for result in self.picks[:MOST_PICKS]]

    @property
    def columns(self) -> list[tuple[Row, str]]:
        """Each picked plan, with the query string that drops it."""
        slugs, columns = self.picked_slugs, []
        for row in self.picked:
            query = self.form.canonical.copy()
            query.setlist("pick", [slug for slug in slugs if slug != row.slug])
            columns.append((row, query.urlencode(safe=",:")))
        return columns

    @property
    def side_by_side(self) -> list[side_by_side.Line]:
        return list(side_by_side.lines(self.picked))

    @property
    def has_stand_in(self) -> bool:
        return any(row.cost.basis == Basis.REFERENCE for row in self.picked)

    @cached_property
    def charted(self) -> list[Row]:
        """The picked plans, or else the cheapest; the baseline joins them where there is room."""
        rows = self.picked or self.ranked[: MOST_PICKS - 1]
        baseline = self.comparison.baseline
        if baseline and len(rows) < MOST_PICKS and not any(row.is_baseline for row in rows):
            rows = [*rows, self.row(baseline)]
        return sorted(rows, key=lambda row: not row.is_baseline)

    @property
    def featured(self) -> list[PlanResult]:
        return [row.result for row in self.picked or self.ranked[:1]]

    @cached_property
    def bills_chart(self) -> charts.LineChart | None:
        return charts.bills_chart(self.charted)

    @cached_property
    def totals_chart(self) -> charts.LineChart | None:
        """The baseline alone would be drawn against itself."""
        return None if all(row.is_baseline for row in self.charted) else charts.totals_chart(self.charted)

    @property
    def scenario_lines(self) -> list[market_news.ScenarioLine]:
        return market_news.scenario_lines(self.form, self.comparison.stay)

    @property
    def latest_price_line(self) -> str:
        return market_news.latest_price_line(self.comparison.stay)

    def _passes_filters(self, result: PlanResult) -> bool:
        data, cost = self.form.cleaned_data, result.cost
        if data["no_fee"] and (cost.contract.cancellation_fee != 0 or cost.long_term):
            return False
        if data["no_market"] and cost.market:
            return False
        return self._is_sought(result.plan, cost.label)

    def _is_sought(self, plan: Plan, label: str = "") -> bool:
        data, retailer = self.form.cleaned_data, plan.retailer
        if data["retailer"] and retailer.slug != data["retailer"]:
            return False
        # `plan` has no control of its own, so a search looks past it.
        if data["plan"] and not data["q"] and plan.slug not in (*data["plan"], self.form.query.offer_plan):
            return False
        names = (plan.name, label, *plan.other_names.split(), retailer.short_name, retailer.name)
        return not data["q"] or matches(data["q"], names, retailer.brands)
