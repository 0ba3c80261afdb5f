"""One row of the list: a plan, or several whose figures are the same."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from django.urls import reverse
from django.utils.translation import gettext as _

from billing.engine import Comparison, Cost, PlanResult
from billing.engine.codes import Basis, Omission, PriceMoves, Status
from billing.engine.contract import is_free_exit
from billing.engine.figures import Source
from billing.engine.query import CURRENT
from billing.engine.risk import Outlook, PriceRisk, price_moves
from billing.engine.scenario import Scenario
from billing.results.exits import Exits
from billing.wording import labels, notices
from plans import formatting

# The rest are said by the row's own layout, or in its details.
_WARNINGS = ("no_cap", "not_included", Status.OUTDATED, Status.DOUBTFUL)
_REMARKS = ("add_on", "deferral")


@lru_cache(maxsize=4096)
def _address(route: str, slug: str) -> str:
    return reverse(route, args=[slug])


def fold_key(result: PlanResult) -> Hashable:
    """All that a row shows, apart from names."""
    cost, contract = result.cost, result.cost.contract
    rule, discount = contract.cancellation, contract.discount
    return (
        (cost.retailer, cost.basis, cost.upfront, cost.discount, cost.not_included, result.plan.note),
        tuple(cost.bills or ()),
        rule and (rule.penalty, rule.admin_fee, rule.first_term_months, rule.renewal_months),
        rule and (rule.window_from, rule.window_months),
        discount and (discount.free_bills, discount.stay_months),
        tuple((each.monthly_fee, each.free_bills) for each in contract.add_ons if each.monthly_fee),
        contract.deferral is None,
        frozenset(source.status for source in cost.sources) & {Status.OUTDATED, Status.DOUBTFUL},
    )


@dataclass(frozen=True, eq=False)
class Row:
    outlook: Outlook
    results: list[PlanResult]
    # The page's query string, without any offer.
    query_without_offer: str = ""

    @property
    def comparison(self) -> Comparison:
        return self.outlook.comparison

    @property
    def result(self) -> PlanResult:
        return self.results[0]

    @property
    def cost(self) -> Cost:
        return self.result.cost

    @property
    def slug(self) -> str:
        return self.result.plan.slug

    @cached_property
    def title(self) -> str:
        return labels.plan_title(self.result)

    @property
    def names(self) -> list[tuple[str, str]]:
        """Each plan's name, and the address of its page."""
        return [
            (
                labels.plan_title(result),
                "" if result.plan.slug == CURRENT else _address("plans:detail", result.plan.slug),
            )
            for result in self.results
        ]

    @cached_property
    def details_url(self) -> str:
        return _address("plan_bills", self.slug)

    @property
    def offer_query(self) -> str:
        return f"{self.query_without_offer}&offer_plan={self.slug}"

    @property
    def is_baseline(self) -> bool:
        return self.comparison.baseline in self.results

    @cached_property
    def baseline_name(self) -> str:
        baseline = self.comparison.baseline
        return labels.baseline_name(baseline.plan) if baseline else ""

    @property
    def extra_cost(self) -> int | None:
        saving = self.result.saving
        return None if saving is None or self.is_baseline else -saving

    @cached_property
    def notices(self) -> list[notices.Notice]:
        return notices.cost_notices(self.comparison, self.cost)

    @property
    def warnings(self) -> list[str]:
        # A total without a rank names what it leaves out in its own sentence.
        said = () if self.result.rank else ("not_included",)
        return [each.message for each in self.notices if each.code in _WARNINGS and each.code not in said]

    @property
    def remarks(self) -> list[str]:
        remarks = [notice.message for notice in self.notices if notice.code in _REMARKS]
        if len(self.results) > 1:
            remarks = self._unnamed_add_ons() + [n.message for n in self.notices if n.code == "deferral"]
        if (offered := self.cost.contract.discount_offered) and not self.cost.long_term:
            remarks.append(
                _("A long-term discount is on offer for a stay of %s months.") % offered.stay_months
            )
        return remarks + [notice.message for notice in notices.plan_notices(self.result.plan)]

    def _unnamed_add_ons(self) -> list[str]:
        """Folded plans' add-ons cost the same, under different names."""
        query = self.comparison.query
        paid = [add_on for add_on in self.cost.contract.add_ons if add_on.monthly_fee]
        return [notices.add_on_message(query, add_on, _("The add-on")) for add_on in paid]

    @property
    def figures(self) -> list[tuple[str, int | None, str]]:
        """Label, amount and remark. A plan without prices of its own shows only its contract costs."""
        cost, has_prices = self.cost, self.cost.has_own_prices
        assumed = _("at the prices of %(baseline)s") % {"baseline": self.baseline_name}

        def discounted(label: str, amount: int | None) -> tuple[str, int | None, str]:
            return label, amount, assumed if amount and not has_prices else ""

        figures = [(_("Monthly average"), cost.average_bill, "")] if has_prices else []
        figures += [
            (_("Upfront fee"), cost.upfront, ""),
            discounted(_("Long-term discount"), cost.discount),
            discounted(_("Clawback"), cost.clawback),
            (_("Cancellation cost"), cost.cancellation, self.cancellation_remark),
        ]
        if cost.switching:
            figures.append((_("Current plan's exit fee"), cost.switching, ""))
        return figures

    @cached_property
    def condition(self) -> str:
        """The bills of a plan that has no rank, worded as no more than they are."""
        cost = self.cost
        if self.result.rank:
            return ""
        if cost.total is None:
            return _("Bills and total: unknown, as we have no unit prices for this contract.")
        figures = {
            "baseline": self.baseline_name,
            "average": labels.yen(cost.average_bill),
            "total": labels.yen(cost.total),
            "stay": labels.duration(self.comparison.query.months),
        }
        if cost.basis == Basis.REFERENCE:
            message = _(
                "If its prices equalled those of %(baseline)s: %(average)s a month, %(total)s over %(stay)s."
            )
            return message % figures
        return _("What we can work out comes to %(total)s over %(stay)s.") % figures

    @cached_property
    def left_out(self) -> str:
        cost, sentences = self.cost, []
        unknown = cost.not_included if cost.total is not None else ()
        if cost.market_exposure is not None and cost.market:
            unknown = tuple(code for code in unknown if code != Omission.MARKET_ADJUSTMENT)
            message = _("On top of that, expect a market adjustment of %s.")
            sentences.append(message % labels.yen(cost.market_exposure))
        if unknown:
            sentences.append(_("Unknown, and not in this total: %s.") % labels.omissions(unknown))
        return formatting.sentences(*sentences)

    @property
    def basis_notices(self) -> list[str]:
        codes = ("reference_prices", "no_prices", "typed_prices", "not_included")
        return [notice.message for notice in self.notices if notice.code in codes]

    @property
    def term_notes(self) -> list[str]:
        return [notice.message for notice in self.notices if notice.code == "term_note"]

    @property
    def sources(self) -> list[Source]:
        return [source for source in self.cost.sources if source.title or source.figure == "rates"]

    @property
    def scenario_totals(self) -> list[tuple[Scenario, int]]:
        scenarios = self.comparison.stay.catalogue.scenarios
        return [(scenarios[slug], total) for slug, total in self.risk.totals.items()] if self.risk else []

    @property
    def cancellation_remark(self) -> str:
        """A stay that happens to end in a free month must not hide the fee."""
        rule, query = self.cost.contract.cancellation, self.comparison.query
        if not rule or not rule.fee or self.cost.cancellation:
            return ""
        if not is_free_exit(rule, query.months):
            return _("Waived; otherwise %s") % labels.yen(rule.fee)
        if rule.renewal_months is None:
            return _("%s within the minimum period") % labels.yen(rule.fee)
        return _("Renewal window; %s in other months") % labels.yen(rule.fee)

    @cached_property
    def exits(self) -> Exits:
        return Exits(self.comparison.query, self.outlook.long_run(self.slug) or self.cost)

    @cached_property
    def moves(self) -> PriceMoves:
        return price_moves(self.comparison.stay, self.cost)

    @cached_property
    def risk(self) -> PriceRisk | None:
        return self.outlook.price_risk(self.slug)

    @cached_property
    def risk_line(self) -> str:
        risk = self.risk
        if risk is None:
            is_unknown = self.cost.market and self.cost.market.unknown
            return _("Its market formula is unknown, so no range can be shown.") if is_unknown else ""
        line = (
            _("At those prices, with the market adjustment, %(low)s to %(high)s over the scenarios.")
            if self.cost.basis == Basis.REFERENCE
            else _("%(low)s to %(high)s over the scenarios.")
        ) % {"low": labels.yen(risk.lowest), "high": labels.yen(risk.highest)}
        if risk.lowest == risk.highest and self.cost.basis != Basis.REFERENCE:
            line = _("The total is the same in every scenario.")
        if risk.peak_bill is None or self.outlook.peak_month is None:
            return line
        figures = {
            "line": line,
            "month": labels.month(self.outlook.peak_month),
            "peak": labels.yen(risk.peak_bill),
            "usual": labels.yen(risk.usual_bill),
        }
        if self.moves != PriceMoves.MARKET:
            return (
                _("%(line)s One bill at the record price of %(month)s: %(peak)s, no higher than usual.")
                % figures
            )
        return _("%(line)s One bill at the record price of %(month)s: %(peak)s, against %(usual)s.") % figures

    @property
    def break_even_line(self) -> str:
        margin = self.result.break_even
        if margin is None:
            return ""
        figures = {"margin": labels.number(abs(margin)), "baseline": self.baseline_name}
        if margin > 0:
            return (
                _(
                    "Break-even: its prices, adjustments included, must be ¥%(margin)s a kWh below "
                    "those of %(baseline)s."
                )
                % figures
            )
        if margin < 0:
            return (
                _(
                    "Break-even: its prices, adjustments included, may be at most ¥%(margin)s a kWh above "
                    "those of %(baseline)s."
                )
                % figures
            )
        return (
            _("Break-even: its prices, adjustments included, must not exceed those of %(baseline)s.")
            % figures
        )
