"""The words for the engine's codes, as they are printed on a power bill."""

from datetime import date
from decimal import Decimal
from functools import cache

from django.utils.formats import date_format
from django.utils.translation import get_language, gettext, ngettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from billing.engine.catalogue import Area, Plan
from billing.engine.codes import ContractKind, Customer, Omission, PriceMoves, Status, Supply
from billing.engine.comparison import PlanResult
from billing.engine.figures import Source
from billing.engine.money import round_to_two_digits
from billing.engine.months import Month, label
from billing.engine.query import CURRENT, Query
from billing.engine.scenario import Scenario
from billing.engine.terms import Note
from plans import formatting
from plans.formatting import in_language
from plans.models import CONTRACT_NAMES, STATUS_NAMES, Parameter

# Follows a figure that rests on another plan's prices.
STAND_IN = "※"
SIZE_UNITS = {ContractKind.AMPERE: "A", ContractKind.KVA: "kVA", ContractKind.KW: "kW"}
CONTRACTS = CONTRACT_NAMES
CUSTOMERS = {
    Customer.HOUSEHOLD: _("Household"),
    Customer.SOLE_PROPRIETOR: _("Sole proprietor"),
    Customer.CORPORATION: _("Corporation"),
}
LINES = {
    "basic": _("Basic charge"),
    "energy": _("Energy charge"),
    "fuel": pgettext_lazy("bill line", "Fuel adjustment"),
    "top_up": _("Top-up to the minimum monthly charge"),
    "margin": _("Gap to your paid bills (estimated)"),
    "market": _("Market adjustment"),
    "capacity": _("Capacity fee"),
    "true_up": _("Capacity fee true-up"),
    "subsidy": _("Government subsidy"),
    "discount": _("Discount"),
    "deferred": _("Amount deferred"),
    "deferral_due": _("Deferred amount now due"),
    "deferral_fee": _("Deferral fee"),
    "levy": _("Renewable levy"),
    "carried": _("Credit carried over"),
    "add_on": _("Add-ons"),
    "payment": _("Payment fee or discount"),
    "paper": _("Paper bill fee"),
}
OMISSIONS = {
    Omission.FUEL_ADJUSTMENT: LINES["fuel"],
    Omission.MARKET_ADJUSTMENT: LINES["market"],
    Omission.CAPACITY_FEE: LINES["capacity"],
    Omission.DEFERRAL: LINES["deferral_fee"],
    Omission.PAYMENT_FEE: _("Convenience store payment fee"),
    Omission.PAPER_FEE: LINES["paper"],
    Omission.CANCELLATION_FEE: _("Cancellation cost"),
    Omission.UPFRONT_FEE: _("Upfront fee"),
    Omission.LEVY: LINES["levy"],
    Omission.SWITCHING: _("Cost of leaving your current plan"),
}
FIGURES = {
    **dict(Parameter.Name.choices),
    "rates": _("Unit prices"),
    "fuel_formula": _("Fuel adjustment formula"),
    "fuel_prices": _("Fuel import prices"),
    "jepx": _("JEPX area prices"),
    "levy": LINES["levy"],
    "subsidy": LINES["subsidy"],
    "upfront": _("Upfront fee"),
    "cancellation": _("Cancellation cost"),
    "discount": LINES["discount"],
    "deferral": _("Payment deferral"),
    "add_on": LINES["add_on"],
    "seasons": _("Seasonal usage"),
    "typical_usage": _("Typical usage"),
}
STATUSES = {**STATUS_NAMES, Status.TYPED: _("As you typed it")}
PRICE_MOVES = {
    PriceMoves.MARKET: _("Follows the market, no cap"),
    PriceMoves.FUEL: _("Follows fuel prices, no cap"),
    PriceMoves.CAPPED: _("Follows fuel prices, with a cap"),
    PriceMoves.FIXED: _("No monthly adjustment"),
    PriceMoves.UNKNOWN: _("Unknown"),
}


def yen(amount: int | Decimal | None) -> str:
    """Unknown reads as unknown, never as zero."""
    if amount is None:
        return gettext("Unknown")
    written = exact(abs(amount)) if isinstance(amount, Decimal) else abs(amount)
    return "−" * (amount < 0) + _yen_pattern(get_language()) % number(written)


@cache
def _yen_pattern(_language: str) -> str:
    return gettext("¥%s")


def price(amount: Decimal) -> str:
    """Sen only where it has any."""
    return yen(amount if amount % 1 else int(amount))


def about(amount: int) -> str:
    """An estimate, to two digits: 約10万円."""
    rounded = round_to_two_digits(amount)
    in_ten_thousands = (
        f"{formatting.number(Decimal(rounded) / 10_000)}万円" if rounded >= 10_000 else yen(rounded)
    )
    return gettext("about %s") % in_language(in_ten_thousands, yen(rounded))


def signed_yen(amount: int) -> str:
    return ("+" if amount > 0 else "−" if amount else "±") + yen(abs(amount))


def number(amount: int | Decimal) -> str:
    return f"{amount:,}".replace("-", "−")


def exact(amount: Decimal) -> Decimal:
    """With two decimals, or with more where the amount has them."""
    in_sen = amount.quantize(Decimal("0.01"))
    return in_sen if in_sen == amount else amount.normalize()


def month(value: Month) -> str:
    return _month_name(value, get_language())


@cache
def _month_name(value: Month, _language: str) -> str:
    return formatting.month_name(label(value))


def month_of_year(value: int) -> str:
    return date_format(date(2000, value, 1), "M")


def day(value: date) -> str:
    return date_format(value)


def duration(months: int) -> str:
    years, rest = divmod(months, 12)
    return formatting.months(months) if rest else ngettext("%s year", "%s years", years) % years


def span(first: int, last: int) -> str:
    return in_language("〜", "–").join(map(number, dict.fromkeys((first, last))))


def contract(query: Query) -> str:
    if query.size is None:
        return str(CONTRACTS[query.contract])
    return f"{query.size}{SIZE_UNITS[query.contract]}"


def name(thing: Area | Scenario) -> str:
    return in_language(thing.name, thing.name_en)


def plan_name(plan: Plan) -> str:
    if plan.slug != CURRENT:
        return plan.name
    return gettext("Your current plan (%s)") % plan.name if plan.name else gettext("Your current plan")


def with_retailer(plan: Plan) -> str:
    """Many a retailer has a 基本プラン."""
    retailer = plan.retailer.short_name
    return plan.name if retailer in plan.name else f"{plan.name}（{retailer}）"


def plan_title(result: PlanResult) -> str:
    """A regulated plan goes by the name on its bill: 東京電力 従量電灯B."""
    label = _name_on_bill(result)
    return f"{result.plan.retailer.short_name} {label}" if label else plan_name(result.plan)


def short_title(result: PlanResult) -> str:
    """Where its retailer is named beside it."""
    return _name_on_bill(result) or plan_name(result.plan)


def _name_on_bill(result: PlanResult) -> str:
    plan = result.plan
    return result.cost.label if plan.supply == Supply.BOTH and plan.slug != CURRENT else ""


def note(text: Note) -> str:
    return in_language(text.ja, text.en)


def listing(items: list[str]) -> str:
    return formatting.listed(dict.fromkeys(items))


def headed(heading: object, text: object) -> str:
    return f"{heading}{in_language('：', ': ')}{text}"


def omissions(codes: tuple[Omission, ...]) -> str:
    return listing([str(OMISSIONS[code]) for code in codes])


def source_details(source: Source) -> str:
    """Its date and its status."""
    if source.status == Status.TYPED:
        return str(STATUSES[Status.TYPED])
    details = [day(source.as_of) if source.as_of else gettext("undated")]
    details.append(str(STATUSES[source.status]))
    if source.assumed:
        details.append(gettext("assumed"))
    return listing(details)
