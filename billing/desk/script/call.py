"""How a call opens and closes, and what it says about the supply itself."""

from collections.abc import Iterator

from billing.desk.offer import Offer
from billing.engine.codes import ContractKind, Payment
from billing.wording import labels
from billing.wording.facts import fees


def _contact(phone: str, hours: str) -> str:
    return f"{phone}、受付時間は{hours}です。" if hours else f"{phone}です。"


def opening(company: str, staff_name: str, plan: str = "") -> str:
    """It comes before any question, so it can be said without a plan."""
    named = f"「{plan}」" if plan else ""
    return (
        f"お世話になっております。{company or '（会社名）'}の{staff_name}と申します。"
        f"このお電話は、電気のご契約{named}をおすすめする、勧誘のお電話です。"
        "このままご説明を続けてもよろしいでしょうか。"
    )


def greeting(offer: Offer) -> Iterator[str]:
    yield opening(offer.operator.name, offer.staff_name, offer.name)


def conditions(offer: Offer) -> Iterator[str]:
    if note := offer.result.plan.note.ja:
        yield f"はじめに、このプランの条件です。{note}"


def parties(offer: Offer) -> Iterator[str]:
    retailer, operator = offer.retailer, offer.operator
    yield f"電気をお届けする小売電気事業者は、{retailer.name}です。"
    if retailer.registration_number:
        yield f"登録番号は{retailer.registration_number}です。"
    if retailer.phone:
        yield f"お問い合わせ先は{_contact(retailer.phone, retailer.hours)}"
    if not (retailer.phone and retailer.registration_number):
        yield "登録番号とお問い合わせ先は、お渡しする書面でご確認ください。"
    if offer.through_agent:
        yield f"私どもは代理店として、{retailer.short_name}とのご契約のお手続きを承っております。"
    if operator.phone and operator.phone != retailer.phone:
        yield f"私どもの連絡先は{_contact(operator.phone, operator.hours)}"


def start(offer: Offer) -> Iterator[str]:
    query = offer.query
    yield f"電気の切り替えは、{offer.terms.month(0)}の検針日の予定です。"
    if query.size is None:
        yield "ご契約は、最低料金制の従量電灯です。"
    else:
        kind = {
            ContractKind.AMPERE: "ご契約電流",
            ContractKind.KVA: "ご契約容量",
            ContractKind.KW: "ご契約電力",
        }[query.contract]
        yield f"{kind}は{labels.contract(query)}です。"
    yield "電圧と周波数は、今お使いのものと変わりません。"
    yield "ご使用量は送配電会社のメーターで量り、検針日ごとに1か月分の料金を計算します。"


def grid(offer: Offer) -> Iterator[str]:
    yield "メーターや配線の工事が必要になった場合は、費用をご負担いただくことがあります。"
    yield "また、送配電会社の託送供給等約款に沿って、点検のための立ち入りなどにご協力いただきます。"
    yield "ほかのお客さまの電気に影響する機器をお使いの場合は、対策をお願いすることがあります。"


def payment(offer: Offer) -> Iterator[str]:
    query = offer.query
    method = {
        Payment.CARD: "クレジットカード",
        Payment.TRANSFER: "口座振替",
        Payment.KONBINI: "コンビニ払い",
    }[query.payment]
    yield f"お支払いは{method}で承ります。"
    if query.payment == Payment.TRANSFER and (off := offer.first_bill("transfer_discount")):
        yield f"口座振替の割引は、毎月{labels.yen(off)}です。"
    for what, fee in offer.chosen_fees:
        if fee is None:
            yield f"{what}は確認できておらず、試算に入っておりません。"
        elif fee:
            yield f"{what}として、毎月{labels.yen(fee)}がかかります。"
    yield from fees.say_late_interest(offer.terms)


def old_supplier(offer: Offer) -> Iterator[str]:
    if fee := offer.cost.switching:
        yield f"今の電力会社の解約金は{labels.yen(fee)}とうかがいましたので、総額に入れております。"
        yield "ポイントや割引がなくなることもありますので、今のご契約をご確認ください。"
    else:
        yield "今の電力会社をやめる際に、解約金がかかったり、ポイントや割引がなくなったりすることがあります。"
        yield "こちらは試算に入っておりませんので、今のご契約をご確認ください。"


def applying(offer: Offer) -> Iterator[str]:
    yield "お申し込みは、このお電話で承ります。ご契約の内容は書面でもお渡ししますので、必ずお読みください。"
