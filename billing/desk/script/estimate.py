"""What the electricity costs. Only a ranked plan is ever set against the baseline."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from billing.desk.offer import Offer, combined
from billing.desk.script.together import Line, paragraph
from billing.engine.codes import IN_DOUBT, Basis, PriceMoves, Status
from billing.engine.money import ZERO, round_to_whole
from billing.engine.query import CURRENT
from billing.engine.rates import basic_charge
from billing.wording import labels
from billing.wording.facts import prices
from billing.wording.facts.speech import roughly


def _fixed(offer: Offer) -> str:
    return "最低料金" if offer.query.size is None else "基本料金"


def _baseline(offer: Offer) -> str:
    baseline = offer.comparison.baseline
    return (
        "今のご契約"
        if not baseline or baseline.plan.slug == CURRENT
        else f"「{labels.plan_title(baseline)}」"
    )


def make_up(offer: Offer) -> Iterator[str]:
    yield f"料金は、{_fixed(offer)}と電力量料金に、調整額と再エネ賦課金を加えたものです。"


def unit_prices(offer: Offer) -> Iterator[str]:
    if (table := offer.table) is None:
        yield "単価は手元になく、料金表でのご確認が必要です。"
        return
    if offer.cost.basis == Basis.ENTERED:
        yield "ご提示の単価では、"
    covers = f"{table.block}キロワット時までを含めて" if table.block else ""
    yield f"{_fixed(offer)}は{covers}月{roughly(basic_charge(offer.query, table, in_use=True))}です。"
    units = [tier.price for tier in table.tiers] + ([] if table.summer is None else [table.summer])
    low, high = roughly(min(units)), roughly(max(units))
    varies = "" if table.summer is None else "季節により"
    span = low if low == high else f"{varies}{low}から{high.removeprefix('約') if '約' in low else high}"
    yield f"電力量料金は、1キロワット時あたり{span}です。"
    if table.source.status in IN_DOUBT:
        is_old = table.source.status == Status.OUTDATED
        yield (
            "以前の単価で、今は違う可能性があります。"
            if is_old
            else "この単価は、正確でない可能性があります。"
        )


def _monthly(offer: Offer) -> Iterator[str]:
    if (bill := offer.cost.average_bill) is None:
        yield "月々の料金は、このお電話ではお伝えできません。"
        return
    kwh = offer.comparison.stay.kwh
    if offer.cost.basis == Basis.REFERENCE:
        yield f"仮に{_baseline(offer)}と同じ単価なら、"
    usual = round_to_whole(Decimal(sum(kwh)) / len(kwh))
    yield f"月{usual:,}キロワット時で、月々{roughly(bill)}です。"


def estimate(offers: Sequence[Offer]) -> Iterator[Line]:
    whole = combined(offers)
    yield from paragraph(offers, _monthly, each=True)
    if whole.total is not None and whole.average_bill is not None:
        both = f"合わせて月々{roughly(whole.average_bill)}、" * (len(offers) > 1)
        yield f"{both}{labels.duration(offers[0].query.months)}間の総額は{roughly(whole.total)}の試算です。"
    if len(offers) > 1 and whole.saving is not None:
        baselines = {_baseline(offer) for offer in offers}
        against = "と".join(sorted(baselines))
        yield "".join(["合計では、", *_saving(offers, against, whole.saving)])
    else:
        yield from paragraph(offers, _against_baseline)


def _against_baseline(offer: Offer) -> Iterator[str]:
    baseline = offer.comparison.baseline
    if baseline and offer.result.plan is baseline.plan:
        return
    if offer.saving is None:
        yield "今の料金との比較は、申し上げられません。"
    else:
        yield from _saving([offer], _baseline(offer), offer.saving)


def _saving(offers: Sequence[Offer], baseline: str, saving: int) -> Iterator[str]:
    if not saving:
        yield f"{baseline}と同じ総額です。"
    elif saving < 0:
        yield f"{baseline}より{roughly(saving)}高くなります。"
    else:
        yield f"{baseline}より{roughly(saving, down=True)}安くなる試算ですが、お約束はできません。"
        others = (
            each.get(offer.result.plan.slug) for offer in offers for each in offer.outlook.scenarios.values()
        )
        if any(other and other.saving is not None and other.saving < 0 for other in others):
            yield "市場や燃料の価格しだいでは、逆に高くなります。"


def caveats(offer: Offer) -> Iterator[str]:
    if offer.cost.total is not None and offer.cost.not_included:
        yield f"{labels.omissions(offer.cost.not_included)}は、試算に入っておりません。"
    yield from offer.dated_notices


def combined_upfront_fee(offers: Sequence[Offer]) -> Iterator[str]:
    if sum(bool(offer.cost.upfront) for offer in offers) > 1 and (fee := combined(offers).upfront):
        yield f"合わせて{labels.yen(fee)}です。"


def market_formula(offer: Offer) -> Iterator[str]:
    if offer.moves == PriceMoves.MARKET:
        yield from prices.say_market_formula(offer.terms)


def market_share(offer: Offer) -> Iterator[str]:
    market, bill = offer.cost.market, offer.cost.average_bill
    if market is None or market.unknown or bill is None:
        return
    share = sum(market.amounts, ZERO) / len(market.amounts)
    if not round_to_whole(share):
        yield "今回の試算では、この調整はほぼ0円です。"
    elif offer.cost.basis == Basis.REFERENCE:
        way = "上乗せされる" if share > 0 else "差し引かれる"
        yield f"先ほどの金額とは別に、月々{roughly(share)}が{way}見込みです。"
    elif share > 0:
        yield f"月々{roughly(bill)}のうち、{roughly(share)}がこの分です。"
    else:
        yield f"月々の試算では、この分で{roughly(share)}を差し引いています。"


def worst_case(offer: Offer) -> Iterator[str]:
    risk, peak = offer.risk, offer.outlook.peak_month
    if risk is None or offer.moves == PriceMoves.FIXED:
        return
    stand_in = "仮の単価で、" * (offer.cost.basis == Basis.REFERENCE)
    if offer.moves == PriceMoves.MARKET and peak and risk.peak_bill and risk.usual_bill:
        yield f"{labels.month(peak)}並みに高騰すると、"
        yield f"{stand_in}ひと月{roughly(risk.peak_bill)}になる計算です。"
    else:
        yield f"過去の価格で試した最も高い場合、{stand_in}総額は{roughly(risk.highest)}です。"
