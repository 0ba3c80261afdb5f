"""What the electricity costs. Only a ranked plan is ever set against the baseline."""

from collections.abc import Iterator
from decimal import Decimal

from billing.desk.offer import Offer
from billing.engine.catalogue import RateTable
from billing.engine.codes import IN_DOUBT, Basis, PriceMoves, Status
from billing.engine.money import round_to_whole
from billing.engine.query import CURRENT
from billing.engine.rates import basic_charge
from billing.engine.scenario import Scenario
from billing.wording import labels


def energy_prices(table: RateTable, unit: str) -> str:
    if table.summer is not None:
        return (
            f"7月から9月が{labels.price(table.summer)}、そのほかの季節が{labels.price(table.tiers[0].price)}"
        )
    *lower, last = table.tiers
    steps = [f"{tier.up_to}{unit}までが{labels.price(tier.price)}、" for tier in lower]
    return "".join(steps) + ("それを超えた分が" if steps else "") + labels.price(last.price)


def _baseline(offer: Offer) -> str:
    baseline = offer.comparison.baseline
    return (
        "今のご契約"
        if not baseline or baseline.plan.slug == CURRENT
        else f"「{labels.plan_title(baseline)}」"
    )


def unit_prices(offer: Offer) -> Iterator[str]:
    query, table = offer.query, offer.table
    fixed = "最低料金" if query.size is None else "基本料金"
    yield f"毎月の料金は、{fixed}と、使った分の電力量料金に、各種の調整額と再エネ賦課金を加えたものです。"
    if table is None:
        yield "このプランの単価は手元にございませんので、お申し込みの前に、必ず料金表でご確認ください。"
        return
    if offer.cost.basis == Basis.ENTERED:
        yield "今回ご提示している単価で申し上げます。"
    covers = f"最初の{table.block}キロワット時までを含めて" if table.block else ""
    yield f"{fixed}は、{covers}月{labels.price(basic_charge(query, table, in_use=True))}です。"
    yield f"電力量料金は、1キロワット時あたり、{energy_prices(table, 'キロワット時')}です。"
    if table.source.status in IN_DOUBT:
        doubt = "その後に改定されている" if table.source.status == Status.OUTDATED else "正確でない"
        yield f"なお、この単価は{doubt}可能性がありますので、お渡しする書面でお確かめください。"


def estimate(offer: Offer) -> Iterator[str]:
    cost, query = offer.cost, offer.query
    if cost.total is None:
        yield "そのため、月々の料金と総額は、このお電話ではお伝えできません。"
        return
    kwh = offer.comparison.stay.kwh
    usage = f"月に平均{labels.number(round_to_whole(Decimal(sum(kwh)) / len(kwh)))}キロワット時お使いの場合"
    if cost.basis == Basis.REFERENCE:
        yield f"ご参考までに、仮に{_baseline(offer)}と同じ単価だとしますと、{usage}、"
    else:
        yield f"{usage}、"
    yield f"月々のお支払いは平均{labels.yen(cost.average_bill)}、"
    yield f"{labels.duration(query.months)}間お使いになって解約した場合の"
    yield f"総額は{labels.yen(cost.total)}という試算です。"
    if cost.basis == Basis.REFERENCE:
        yield "これは、このプランの実際の料金ではありません。"
    if cost.not_included:
        yield f"この金額には、{labels.omissions(cost.not_included)}が入っておりません。"
    if exposure := cost.market_exposure:
        direction = "上乗せされる" if exposure > 0 else "差し引かれる"
        yield f"市場連動の調整額は、同じ期間で{labels.yen(abs(exposure))}ほど{direction}見込みです。"


def against_baseline(offer: Offer) -> Iterator[str]:
    result, baseline = offer.result, offer.comparison.baseline
    if baseline and result.plan is baseline.plan:
        return
    if result.rank is None or result.saving is None:
        yield "今の電気料金と比べてどうなるかは、分からない金額があるため、申し上げられません。"
    elif result.saving > 0:
        yield f"この試算では、{_baseline(offer)}より、総額で{labels.yen(result.saving)}安くなります。"
        others = (each.get(result.plan.slug) for each in offer.outlook.scenarios.values())
        if any(other and other.saving is not None and other.saving < 0 for other in others):
            yield "ただし、市場や燃料の価格しだいでは、逆に高くなります。"
        yield "あくまで試算で、お約束できる金額ではありません。"
    elif result.saving:
        yield f"この試算では、{_baseline(offer)}より、総額で{labels.yen(-result.saving)}高くなります。"
    else:
        yield f"この試算では、総額は{_baseline(offer)}と同じです。"


def _replayed(scenario: Scenario) -> str:
    """A scenario's name is a menu label, and means nothing to a caller."""
    if scenario.method == "latest":
        return "直近の月の価格がこのまま続いた"
    if scenario.replay_from is None:
        return "直近1年と同じ値動きが続いた"
    return f"{labels.month(scenario.replay_from)}からの1年と同じ値動きが続いた"


def worst_case(offer: Offer) -> Iterator[str]:
    risk, outlook = offer.risk, offer.outlook
    if offer.moves == PriceMoves.FIXED:
        return
    if risk is None:
        if offer.moves == PriceMoves.MARKET:
            yield "計算に必要な数字が確認できていないため、どこまで上がるかを金額ではお示しできません。"
        return
    worst = outlook.scenarios[max(risk.totals, key=risk.totals.__getitem__)].stay.scenario
    stand_in = "同じ仮の単価に調整額を加えた" if offer.cost.basis == Basis.REFERENCE else ""
    yield f"過去の価格をあてはめた試算のうち、最も高くなるのは、{_replayed(worst)}場合で、"
    yield f"{stand_in}{labels.duration(offer.query.months)}間の総額は{labels.yen(risk.highest)}です。"
    if offer.moves == PriceMoves.MARKET and outlook.peak_month and risk.peak_bill and risk.usual_bill:
        yield f"市場価格が最も高かった{labels.month(outlook.peak_month)}と同じ水準になりますと、"
        yield f"たとえば、ご請求が{labels.yen(risk.usual_bill)}の見込みの月は、"
        yield f"{labels.yen(risk.peak_bill)}まで上がる計算です。"
    if offer.moves != PriceMoves.CAPPED:
        yield "これを上回ることもあります。"
