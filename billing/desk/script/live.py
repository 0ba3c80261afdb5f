"""The words that depend on who is on the line. They are never frozen in a quote, which outlives erasure."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils import translation

from billing.desk import cooling_off
from billing.desk.models import Outcome
from billing.engine.codes import Customer
from billing.engine.leaving import Leaving
from billing.wording import current_contract, labels
from billing.wording.facts.speech import roughly

_THANKS = "お時間をいただき、ありがとうございました。"


@dataclass(frozen=True)
class Caller:
    company: str
    staff_name: str
    outbound: bool = False
    name: str = ""
    furigana: str = ""
    contact_person: str = ""
    phone: str = ""
    address: str = ""
    email: str = ""
    current_supplier: str = ""
    customer_number: str = ""
    # One for each contract, in the script's order.
    supply_points: Sequence[str] = ()
    document_received: date | None = None
    quote_number: str = ""
    outcome: str = Outcome.OPEN
    ring_back: date | None = None


def spoken(page: Mapping[str, Any], caller: Caller) -> list[str]:
    match page["slug"]:
        case "opening":
            return opening(caller, page["names"])
        case "read_back":
            return list(_read_back(page, caller))
        case "close":
            return list(_close(caller))
    last = cooling_off.last_day(Customer.HOUSEHOLD, caller.document_received)
    if page.get("may_cool_off") and caller.document_received and last:
        return [
            *page["lines"],
            f"書面のお受け取りが{_day(caller.document_received)}なら、期限は{_day(last)}です。",
        ]
    return list(page["lines"])


def _day(day: date) -> str:
    return f"{day.month}月{day.day}日"


def opening(caller: Caller, retailers: Sequence[str] = ()) -> list[str]:
    """It needs no plan. 特定商取引法 16条 has the seller and the purpose named first."""
    who = f"{caller.company or '（会社名）'}の{caller.staff_name}"
    whose = f"{'と'.join(retailers)}の" * bool(retailers)
    if caller.outbound:
        greeting = f"{who}と申します。{whose}電気のご契約の、勧誘のお電話です。"
    else:
        greeting = f"お電話ありがとうございます。{who}です。電気のご契約について、ご案内いたします。"
    return [greeting, "このままご説明してもよろしいでしょうか。"]


def refusal(do_not_call: bool) -> list[str]:
    """Nothing that asks again: 特定商取引法 17条."""
    return ["承知いたしました。" + "今後、勧誘のお電話はいたしません。" * do_not_call, _THANKS]


def _in_groups(supply_point: str) -> str:
    """As a bill prints it: 2 digits, then five groups of 4."""
    if not supply_point.isdigit():
        return supply_point
    return "-".join([supply_point[:2], *(supply_point[at : at + 4] for at in range(2, len(supply_point), 4))])


def _read_back(page: Mapping[str, Any], caller: Caller) -> Iterator[str]:
    reading = f"（{caller.furigana}）" * bool(caller.furigana)
    details = {
        "ご名義": caller.name and f"{caller.name}{reading}様",
        "ご担当": caller.contact_person and f"{caller.contact_person}様",
        "お電話": caller.phone,
        "ご住所": caller.address,
        "メール": caller.email,
        "今の電力会社": caller.current_supplier,
        "お客さま番号": caller.customer_number,
    }
    for name, number in zip(page["names"], caller.supply_points, strict=False):
        details[f"{name}の" * (len(page["names"]) > 1) + "供給地点特定番号"] = _in_groups(number)
    yield "復唱いたします。"
    yield from (f"{label}は、{value}。" for label, value in details.items() if value)
    yield from page["lines"]
    yield "以上でよろしいでしょうか。"


def _close(caller: Caller) -> Iterator[str]:
    if caller.outcome == Outcome.DECLINED:
        yield from refusal(do_not_call=False)
        return
    if caller.outcome == Outcome.APPLIED:
        yield "お申し込みを承りました。"
    if caller.quote_number:
        yield f"見積番号は{caller.quote_number}です。正確な金額は、お見積書をご覧ください。"
    if caller.ring_back:
        yield f"{_day(caller.ring_back)}に、改めてお電話いたします。"
    yield f"{caller.staff_name}が承りました。ありがとうございました。"


def leaving(contract: Leaving) -> list[str]:
    """For a customer who asks what leaving their contract costs, from the first month that can be had."""
    with translation.override("ja"):
        return list(filter(None, map("".join, (_cost_of_leaving(contract), _free_month(contract)))))


def _cost_of_leaving(contract: Leaving) -> Iterator[str]:
    wait = contract.first_possible
    month, fee, clawback = (
        current_contract.month_of(contract, wait),
        contract.cancellations[wait],
        contract.clawbacks[wait],
    )
    rule = contract.contract.cancellation
    if wait:
        yield f"お申し出の期限の関係で、解約は早くて{month}です。"
    if contract.costs[wait] == 0:
        is_assumed = rule and not rule.fee and rule.source.assumed and contract.query.current_exit_fee is None
        yield (
            "解約の費用は資料になく、かからない見込みです。"
            if is_assumed
            else f"{month}の解約なら、費用はかかりません。"
        )
        return
    if fee is None:
        yield "契約解除料は未確認で、かかる可能性があります。"
    elif fee:
        yield f"{month}に解約されますと、解約の費用が{labels.yen(fee)}かかります。"
    if clawback != 0:
        yield "加えて、" if fee != 0 else f"{month}に解約されますと、"
        yield f"{current_contract.what_is_repaid(contract, wait)}をお返しいただきます。"
    if clawback:
        yield f"{'規制料金で見積もると、' * contract.is_estimated}{roughly(clawback)}です。"
        yield f"合わせて{roughly(fee + clawback)}です。" if fee else ""


def _free_month(contract: Leaving) -> Iterator[str]:
    if contract.next_free is None:
        yield current_contract.free_month(contract)
        return
    if contract.next_free > contract.first_possible:
        yield f"次に費用がかからないのは、{current_contract.month_of(contract, contract.next_free)}です。"
    if day := contract.notice_by:
        yield f"{labels.day(day)}までにお申し出ください。"
    else:
        yield "お申し出の期限は、ご契約先にお確かめください。"
