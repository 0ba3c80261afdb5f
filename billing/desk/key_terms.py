"""The terms that the customer's summary prints in a box. The sheet is in Japanese, like the call."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils import translation

from billing.desk import cooling_off
from billing.desk.offer import Offer
from billing.desk.script.prices import energy_prices, price
from billing.engine.codes import AddOnKind, Basis, CapacityMethod, PriceMoves
from billing.engine.rates import basic_charge
from billing.wording import labels
from plans.formatting import number

UNKNOWN = "不明（お申し込みの前に書面でご確認ください）。"
_MOVES = {
    PriceMoves.MARKET: "電力の市場価格に連動して毎月変わります。上限はありません。",
    PriceMoves.FUEL: "燃料価格に応じて毎月変わります。上限はありません。",
    PriceMoves.CAPPED: "燃料価格に応じて毎月変わります。上限があります。",
    PriceMoves.FIXED: "市場や燃料の価格による毎月の調整はありません。",
}


def key_terms(offer: Offer) -> list[list[str]]:
    rows = {
        "ご契約の条件": _conditions,
        "単価": _prices,
        "料金の変動": _moves,
        "毎月の手数料": _monthly_fees,
        "初回事務手数料": _upfront,
        "附帯サービス": _add_ons,
        "契約期間": _term,
        "解約の費用": _cancellation,
        "長期割引の返還": _clawback,
        "今のご契約": _old_supplier,
        "クーリング・オフ": _cooling_off,
    }
    with translation.override("ja"):
        return [[label, text] for label, parts in rows.items() if (text := "".join(parts(offer)))]


def _conditions(offer: Offer) -> Iterator[str]:
    yield offer.result.plan.note.ja


def _prices(offer: Offer) -> Iterator[str]:
    if (table := offer.table) is None:
        yield UNKNOWN
        return
    fixed = "最低料金" if offer.query.size is None else "基本料金"
    covers = f"（{table.block}kWhまで）" if table.block else ""
    yield f"{fixed}は月{price(basic_charge(offer.query, table, in_use=True))}{covers}。"
    yield f"電力量料金は1kWhあたり、{energy_prices(table, 'kWh')}。"


def _moves(offer: Offer) -> Iterator[str]:
    yield _MOVES[offer.moves]
    if offer.moves == PriceMoves.MARKET and offer.retailer.fuel_scheme:
        yield "燃料費調整額がかかることもあります。"
    if (exposure := offer.cost.market_exposure) and exposure > 0:
        yield f"上の総額とは別に、調整額が約{labels.yen(exposure)}かかる見込みです。"
    if offer.risk and offer.moves != PriceMoves.FIXED:
        stand_in = "仮の単価で" if offer.cost.basis == Basis.REFERENCE else ""
        yield f"最も高い想定では、{stand_in}総額{labels.yen(offer.risk.highest)}です。"
    if terms := offer.contract.deferral:
        yield f"高騰時は一部を{terms.delay_bills}か月後に繰り延べます（手数料{number(terms.fee_percent)}%）。"


def _monthly_fees(offer: Offer) -> Iterator[str]:
    fees: list[tuple[str, Decimal | int | None]] = [*offer.chosen_fees]
    if offer.retailer.capacity_method != CapacityMethod.NONE:
        fees.insert(0, ("安定供給維持費", offer.capacity_fee))
    yield from (f"{name}は{price(Decimal(fee))}。" for name, fee in fees if fee)
    if unknown := [name for name, fee in fees if fee is None]:
        yield f"{'、'.join(unknown)}は、金額が不明です。"


def _upfront(offer: Offer) -> Iterator[str]:
    fee = offer.cost.upfront
    yield UNKNOWN if fee is None else labels.yen(fee) if fee else "なし"


def _add_ons(offer: Offer) -> Iterator[str]:
    for add_on in offer.contract.add_ons_offered:
        taken = add_on in offer.contract.add_ons
        if add_on.monthly_fee and (taken or add_on.kind != AddOnKind.OPTIONAL):
            month = offer.month(add_on.free_bills + 1)
            yield f"{add_on.name}は、{month}の請求から月{labels.yen(add_on.monthly_fee)}。"
            if not taken:
                yield "試算には含めていません（やめる手続きが必要です）。"
            if add_on.outlives_contract:
                yield "電気の解約後も続きます。"


def _term(offer: Offer) -> Iterator[str]:
    rule = offer.contract.cancellation
    if rule and rule.first_term_months:
        yield f"{offer.month(rule.first_term_months - 1)}末まで"
        yield f"（{labels.duration(rule.first_term_months)}）。"
        if rule.renewal_months:
            yield f"以後{labels.duration(rule.renewal_months)}ごとに自動更新。"
            if days := offer.retailer.renewal_notice_days:
                yield f"更新しない場合は満了の{days}日前までにご連絡ください。"
    else:
        yield UNKNOWN if rule is None or rule.penalty is None else "期間の縛りはありません。"


def _cancellation(offer: Offer) -> Iterator[str]:
    rule = offer.contract.cancellation
    if rule is None or rule.fee is None:
        yield UNKNOWN
    elif not rule.fee:
        yield "契約解除料はありません。"
    else:
        yield f"{labels.yen(rule.fee)}。"
        if offer.windows and rule.renewal_months:
            sure = offer.windows[: 1 if offer.later_windows_are_assumed else 2]
            yield f"更新月（{'、'.join(map(offer.months, sure))}など）はかかりません。"
        elif offer.windows:
            yield f"{offer.month(offer.windows[0][0])}以降はかかりません。"
    if offer.notice_period:
        yield f"解約は{offer.notice_period}までにご連絡ください。"


def _clawback(offer: Offer) -> Iterator[str]:
    if terms := offer.contract.discount:
        most = offer.long_run.discount
        stand_in = "仮の単価で" if offer.cost.basis == Basis.REFERENCE else ""
        amount = "" if most is None else f"（{stand_in}最大{labels.yen(most)}）"
        yield f"{offer.month(terms.stay_months)}より前の解約は、"
        yield f"解約の費用がない月でも割引の全額{amount}を返還。"
        if offer.first_free_stay:
            yield f"費用なしで解約できるのは、早くて{offer.month(offer.first_free_stay)}です。"


def _old_supplier(offer: Offer) -> Iterator[str]:
    if fee := offer.cost.switching:
        yield f"解約金{labels.yen(fee)}を総額に含めています。"
    else:
        yield "今の電力会社の解約金がかかることがあります。"


def _cooling_off(offer: Offer) -> Iterator[str]:
    if cooling_off.applies(offer.query.customer):
        yield f"法定の書面を受け取った日を含めて{cooling_off.DAYS}日間、書面かメールなどで取り消せます。"
        if offer.is_regulated:
            yield "規制料金のプランは対象外となることがあります。"
    else:
        yield "事業のための契約には適用されません。"
