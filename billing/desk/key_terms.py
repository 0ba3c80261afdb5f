"""The terms that the customer's summary prints in a box. The sheet is in Japanese, like the call."""

from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from functools import partial

from django.utils import translation
from django.utils.translation import gettext as _

from billing.desk.offer import Offer, combined
from billing.desk.script.together import Words, runs
from billing.engine.catalogue import RateTable
from billing.engine.clauses import Topic
from billing.engine.codes import IN_DOUBT, AddOnKind, Basis, CapacityMethod, PriceMoves
from billing.engine.rates import basic_charge
from billing.wording import clauses, labels
from billing.wording.facts import discount, fees, leaving, prices
from billing.wording.facts.cooling_off import cooling_off
from billing.wording.facts.terms import is_sure
from plans.models import TOPIC_NAMES


class Row(StrEnum):
    CONDITIONS = "ご契約の条件"
    PRICES = "単価"
    MOVES = "料金の変動"
    MONTHLY_FEES = "毎月の手数料"
    UPFRONT_FEE = "初回事務手数料"
    ADD_ONS = "付帯サービス"
    DISCOUNTS = "割引"
    TERM = "契約期間"
    LEAVING = "解約の費用"
    CLAWBACK = "割引の返還"
    OLD_SUPPLIER = "今のご契約"
    COOLING_OFF = "クーリング・オフ"


# Owed for every contract, even where one sentence serves for all.
_AMOUNTS = {Row.MONTHLY_FEES, Row.UPFRONT_FEE, Row.ADD_ONS, Row.LEAVING}
_IN_THE_BOX = {Topic.STOP_RENEWAL, Topic.NOTICE_TO_LEAVE, Topic.COOLING_OFF, Topic.COOLING_OFF_EFFECT}

# What 特定商取引法 24条 gives, where we hold no clause of the retailer's.
_STATUTORY_NOTICE = "書面か電磁的記録で通知し、発信した時点で有効です。宛先は契約書面でご確認ください。"
_STATUTORY_EFFECT = "違約金はかからず、支払った分は返金されます。"


def key_terms(offers: Sequence[Offer]) -> list[list[str]]:
    rows = {offer: rows_of(offer) for offer in offers}

    def merged(row: Row) -> str:
        return _merged(offers, lambda offer: rows[offer][row], each=row in _AMOUNTS)

    texts = {row: merged(row) for row in Row}
    if sum(bool(offer.cost.upfront) for offer in offers) > 1 and (fee := combined(offers).upfront):
        texts[Row.UPFRONT_FEE] += f"合わせて{fee:,}円です。"
    return [[row.value, text] for row, text in texts.items() if text]


def further_terms(offers: Sequence[Offer]) -> list[list[str]]:
    """The retailers' other clauses, in full. They are shown on screen, and not printed."""
    with translation.override("ja"):
        texts = {
            str(TOPIC_NAMES[topic]): _merged(offers, partial(_stated, topic=topic))
            for topic in Topic
            if topic not in _IN_THE_BOX
        }
    return [[label, text] for label, text in texts.items() if text]


def _merged(offers: Sequence[Offer], parts: Words, *, each: bool = False) -> str:
    return "".join(
        (f"【{run.names}】" if run.names else "【契約ごと】" * run.is_each) + run.text
        for run in runs(offers, parts, each=each)
    )


def _stated(offer: Offer, topic: Topic) -> list[str]:
    return [each.text for each in offer.clauses if each.topic == topic]


def rows_of(offer: Offer) -> dict[Row, list[str]]:
    """One contract's rows, each in the parts that another contract may share."""
    terms, plan = offer.terms, offer.result.plan
    windows = 1 if terms.later_windows_are_assumed else 2
    rule = offer.contract.cancellation
    is_in_doubt = bool(rule and rule.fee and rule.source.status in IN_DOUBT)
    with translation.override("ja"):
        rows: dict[Row, Iterable[str]] = {
            Row.CONDITIONS: [plan.condition.ja and f"{plan.condition.ja.removesuffix('。')}。", plan.note.ja],
            Row.PRICES: ["".join(_prices(offer))],
            Row.MOVES: _moves(offer),
            Row.MONTHLY_FEES: _monthly_fees(offer),
            Row.UPFRONT_FEE: [fees.upfront_fee(terms).brief],
            Row.ADD_ONS: _add_ons(offer),
            Row.DISCOUNTS: ["".join(_discounts(offer))],
            Row.TERM: ["".join(_term(offer))],
            Row.LEAVING: [
                leaving.cancellation(terms, windows).brief + _("Some of this is unconfirmed.") * is_in_doubt,
                *_stated(offer, Topic.NOTICE_TO_LEAVE),
            ],
            Row.CLAWBACK: ["".join(_clawback(offer))],
            Row.OLD_SUPPLIER: _old_supplier(offer),
            Row.COOLING_OFF: _cooling_off(offer),
        }
        return {row: list(parts) for row, parts in rows.items()}


def _energy_prices(table: RateTable) -> str:
    if table.summer is not None:
        return (
            f"7月から9月が{labels.price(table.summer)}、そのほかの季節が{labels.price(table.tiers[0].price)}"
        )
    *lower, last = table.tiers
    steps = [f"{tier.up_to}kWhまでが{labels.price(tier.price)}、" for tier in lower]
    return "".join(steps) + ("それを超えた分が" if steps else "") + labels.price(last.price)


def _prices(offer: Offer) -> Iterator[str]:
    if (table := offer.table) is None:
        yield _("Unknown: ask before you sign.")
        return
    fixed = "最低料金" if offer.query.size is None else "基本料金"
    covers = f"（{table.block}kWhまで）" if table.block else ""
    yield f"{fixed}は月{labels.price(basic_charge(offer.query, table, in_use=True))}{covers}。"
    yield f"電力量料金は1kWhあたり、{_energy_prices(table)}。"
    if table.source.status in IN_DOUBT:
        yield "今の単価と違う可能性があります。"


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
    yield from offer.dated_notices


def _monthly_fees(offer: Offer) -> Iterator[str]:
    unknown = []
    if offer.retailer.capacity_method != CapacityMethod.NONE:
        if offer.capacity_fee is not None:
            amount = labels.price(offer.capacity_fee)
            yield f"安定供給維持費は{'以前の単価で' * offer.doubts('capacity')}月{amount}。"
        elif _stated(offer, Topic.CAPACITY_FEE):
            unknown.append("安定供給維持費")
        else:
            yield "安定供給維持費は資料になく、かかる可能性があります。"
    for name, fee in offer.chosen_fees:
        if fee is None:
            unknown.append(name)
        elif fee:
            yield f"{name}は{labels.yen(fee)}で試算。"
    if unknown:
        yield f"{'、'.join(unknown)}は、金額が不明です。"


def _add_ons(offer: Offer) -> Iterator[str]:
    terms = offer.terms
    for add_on in terms.contract.add_ons_offered:
        taken = add_on in terms.contract.add_ons
        if add_on.monthly_fee and (taken or add_on.kind != AddOnKind.OPTIONAL):
            left_out = "試算には含めていません（やめる手続きが必要です）。" * (not taken)
            yield fees.add_on(terms, add_on).brief + left_out
    for name in clauses.closed_to(offer.result.plan, offer.query):
        yield f"{name}は、事業用のご契約では利用できません。"


def _discounts(offer: Offer) -> Iterator[str]:
    yield from discount.given(offer.terms)
    if amount := offer.cost.discount:
        stand_in = "仮の単価で" * offer.terms.is_stand_in
        yield f"{labels.duration(offer.query.months)}間の割引は、{stand_in}合計{labels.yen(amount)}です。"


def _term(offer: Offer) -> Iterator[str]:
    rule = offer.contract.cancellation
    yield leaving.term(offer.terms).brief
    if rule and rule.first_term_months and not is_sure(rule.source):
        yield "期間は仮定を含みます。"
    yield from _stated(offer, Topic.STOP_RENEWAL)


def _clawback(offer: Offer) -> Iterator[str]:
    terms = offer.terms
    yield discount.clawback(terms)
    if terms.contract.repayable and terms.first_free_stay:
        yield leaving.first_free(terms)


def _old_supplier(offer: Offer) -> Iterator[str]:
    if fee := offer.cost.switching:
        yield f"解約金{labels.yen(fee)}を総額に含めています。"
    else:
        yield "今の電力会社の解約金がかかることがあります。"


def _cooling_off(offer: Offer) -> Iterator[str]:
    applies = offer.terms.is_for_households
    yield cooling_off(applies=applies).brief
    if applies:
        yield from _stated(offer, Topic.COOLING_OFF) or [_STATUTORY_NOTICE]
        yield from _stated(offer, Topic.COOLING_OFF_EFFECT) or [_STATUTORY_EFFECT]
        yield "規制料金のプランは対象外となることがあります。" * offer.is_regulated
