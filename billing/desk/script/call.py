"""What a call says about the companies, the supply and the customer's own choices."""

from collections.abc import Iterator, Sequence

from billing.desk.offer import Offer
from billing.desk.script.together import names
from billing.engine.codes import ContractKind, Payment
from billing.wording import labels
from billing.wording.facts import prices
from billing.wording.facts.speech import hours, roughly

_UNITS = {ContractKind.AMPERE: "アンペア", ContractKind.KVA: "kVA", ContractKind.KW: "キロワット"}
_PAYMENTS = {Payment.CARD: "カード払い", Payment.TRANSFER: "口座振替", Payment.KONBINI: "コンビニ払い"}
# The legal items on a claim about the power's source, and on limits of use.
_IF_ANY = {24: "電源の指定", 25: "機器の制限"}


def _contact(phone: str, written_hours: str) -> str:
    return f"{phone}、{hours(written_hours)}です。" if written_hours else f"{phone}です。"


def plan(offer: Offer) -> Iterator[str]:
    chosen = offer.result.plan
    yield f"プランは「{offer.name}」です。"
    if chosen.condition.ja:
        yield f"条件は、「{chosen.condition.ja}」です。"
    yield chosen.note.ja
    if not offer.is_sold:
        yield "私どもではお取り扱いがなく、ご参考としてのご案内です。"


def retailer(offer: Offer) -> Iterator[str]:
    company = offer.retailer
    number = f"、登録番号は{company.registration_number}" if company.registration_number else ""
    yield f"小売電気事業者は{company.name}{number}です。"
    if company.phone:
        yield f"窓口は{_contact(company.phone, company.hours)}"
    unknown = [
        name
        for name, known in (("登録番号", company.registration_number), ("窓口", company.phone))
        if not known
    ]
    if unknown:
        yield f"{'と'.join(unknown)}は、契約書面でご確認ください。"


def agent(offers: Sequence[Offer]) -> Iterator[str]:
    operator = offers[0].operator
    has_own_phone = operator.phone and any(operator.phone != offer.retailer.phone for offer in offers)
    contact = _contact(operator.phone, operator.hours)
    if any(offer.through_agent for offer in offers):
        yield f"私どもは代理店で、連絡先は{contact}" if has_own_phone else "私どもは代理店です。"
    elif has_own_phone:
        yield f"私どもの連絡先は{contact}"


def capacity_fee(offer: Offer) -> Iterator[str]:
    return prices.say_capacity(offer.terms, offer.capacity_fee, is_in_doubt=offer.doubts("capacity"))


def chosen_fees(offer: Offer) -> Iterator[str]:
    """A retailer's figure may be stated for only some of its plans, so each is told as the estimate's."""
    if offer.query.payment == Payment.TRANSFER and (off := offer.first_bill("transfer_discount")):
        yield f"口座振替の割引は、月{labels.yen(off)}で試算しています。"
    for what, fee in offer.chosen_fees:
        if fee is None:
            yield f"{what}は未確認です。"
        elif fee:
            yield f"{what}は、月{labels.yen(fee)}で試算しています。"


def _size(offer: Offer) -> str:
    query = offer.query
    return "最低料金制" if query.size is None else f"{query.size}{_UNITS[query.contract]}"


def start(offers: Sequence[Offer]) -> Iterator[str]:
    sizes = [
        f"{name}が" * (len(offers) > 1) + _size(offer)
        for name, offer in zip(names(offers), offers, strict=True)
    ]
    first = "と".join(dict.fromkeys(offer.terms.month(0) for offer in offers))
    yield f"ご契約は{'、'.join(sizes)}で、{first}の検針日に切り替える予定です。"


def no_claims(offer: Offer) -> Iterator[str]:
    answered = {each.item for each in offer.clauses}
    if silent := [name for item, name in _IF_ANY.items() if item not in answered]:
        yield f"{'や'.join(silent)}は、手元の資料にありません。"


def old_supplier(offer: Offer) -> Iterator[str]:
    fee = offer.cost.switching
    if fee:
        yield f"今のご契約の解約費用、{roughly(fee)}は総額に入れております。"
    elif fee is None or (offer.comparison.leaving is None and offer.query.current_exit_fee is None):
        yield "今のご契約に解約金があれば、別にかかります。"


def applying(offer: Offer) -> Iterator[str]:
    if offer.is_sold:
        yield "お申し込みはお電話で承り、契約書面をお送りします。"
    else:
        yield f"お申し込みは、{offer.retailer.short_name}へ直接お願いいたします。"
        yield "料金も、そちらでお確かめください。"


def recap(offer: Offer) -> Iterator[str]:
    chosen = [f"「{offer.name}」", _PAYMENTS[offer.query.payment]]
    chosen += [f"{each.name}あり" for each in offer.contract.discounts if each.optional]
    yield f"{'お申し込み' if offer.is_sold else 'ご案内したの'}は、{'、'.join(chosen)}です。"
