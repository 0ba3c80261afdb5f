"""The terms that the customer's summary prints in a box. The sheet is in Japanese, like the call."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from django.utils import translation
from django.utils.translation import gettext as _

from billing.desk import cooling_off
from billing.desk.offer import Offer
from billing.desk.script.estimate import energy_prices
from billing.engine.codes import AddOnKind, Basis, CapacityMethod, PriceMoves
from billing.engine.rates import basic_charge
from billing.wording import labels
from billing.wording.facts import Terms, discount, fees, leaving, prices
from billing.wording.facts.cooling_off import cooling_off as withdrawing


def key_terms(offer: Offer) -> list[list[str]]:
    terms, rule = offer.terms, offer.contract.cancellation
    may_withdraw = cooling_off.applies(offer.query.customer)
    with translation.override("ja"):
        rows: dict[str, Iterable[str]] = {
            "ご契約の条件": [offer.result.plan.note.ja],
            "単価": _prices(offer),
            "料金の変動": _moves(offer),
            "毎月の手数料": _monthly_fees(offer),
            "初回事務手数料": [fees.upfront_fee(terms).brief],
            "附帯サービス": _add_ons(terms),
            "契約期間": [
                leaving.term(terms).brief,
                leaving.renewal_notice(terms) if rule and rule.renewal_months else "",
            ],
            "解約の費用": [
                leaving.cancellation(terms, windows_named=1 if terms.later_windows_are_assumed else 2).brief,
                leaving.notice(terms).lead if leaving.notice_period(terms.retailer) else "",
            ],
            "長期割引の返還": [
                discount.clawback(terms),
                leaving.first_free(terms) if terms.contract.repayable and terms.first_free_stay else "",
            ],
            "今のご契約": _old_supplier(offer),
            "クーリング・オフ": [
                withdrawing(applies=may_withdraw).brief,
                "規制料金のプランは対象外となることがあります。" * (may_withdraw and offer.is_regulated),
            ],
        }
        return [[label, text] for label, parts in rows.items() if (text := "".join(parts))]


def _prices(offer: Offer) -> Iterator[str]:
    if (table := offer.table) is None:
        yield _("Unknown: ask before you sign.")
        return
    fixed = "最低料金" if offer.query.size is None else "基本料金"
    covers = f"（{table.block}kWhまで）" if table.block else ""
    yield f"{fixed}は月{labels.price(basic_charge(offer.query, table, in_use=True))}{covers}。"
    yield f"電力量料金は1kWhあたり、{energy_prices(table, 'kWh')}。"


def _moves(offer: Offer) -> Iterator[str]:
    yield str(prices.MOVES[offer.moves])
    if offer.moves == PriceMoves.MARKET and offer.terms.has_fuel_adjustment:
        yield "燃料費調整額がかかることもあります。"
    if (exposure := offer.cost.market_exposure) and exposure > 0:
        yield f"上の総額とは別に、調整額が約{labels.yen(exposure)}かかる見込みです。"
    if offer.risk and offer.moves != PriceMoves.FIXED:
        stand_in = "仮の単価で" if offer.cost.basis == Basis.REFERENCE else ""
        yield f"最も高い想定では、{stand_in}総額{labels.yen(offer.risk.highest)}です。"
    if deferral := prices.deferral(offer.terms):
        yield deferral.lead


def _monthly_fees(offer: Offer) -> Iterator[str]:
    fees: list[tuple[str, Decimal | int | None]] = [*offer.chosen_fees]
    if offer.retailer.capacity_method != CapacityMethod.NONE:
        fees.insert(0, ("安定供給維持費", offer.capacity_fee))
    yield from (f"{name}は{labels.price(Decimal(fee))}。" for name, fee in fees if fee)
    if unknown := [name for name, fee in fees if fee is None]:
        yield f"{'、'.join(unknown)}は、金額が不明です。"


def _old_supplier(offer: Offer) -> Iterator[str]:
    if fee := offer.cost.switching:
        yield f"解約金{labels.yen(fee)}を総額に含めています。"
    else:
        yield "今の電力会社の解約金がかかることがあります。"


def _add_ons(terms: Terms) -> Iterator[str]:
    for add_on in terms.contract.add_ons_offered:
        taken = add_on in terms.contract.add_ons
        if add_on.monthly_fee and (taken or add_on.kind != AddOnKind.OPTIONAL):
            yield fees.add_on(terms, add_on).brief
            if not taken:
                yield "試算には含めていません（やめる手続きが必要です）。"
