"""Quotes as rows for the retailer. Columns are only ever added at the end, and do not follow the language."""

import re
from collections.abc import Iterator
from datetime import datetime

from django.db.models import QuerySet
from django.utils import timezone, translation

from billing.desk import checklist
from billing.desk.forms import grouped_supply_point
from billing.desk.models import Quote
from billing.engine.codes import Basis, Payment
from billing.wording import labels

HEADINGS = (
    *("見積番号", "保存日時", "担当者", "結果", "結果の記録日時"),
    *("お名前", "電話番号", "住所", "供給地点特定番号", "契約者区分"),
    *("小売電気事業者", "プラン", "プランID", "エリア", "契約", "開始月", "利用月数"),
    *("長期割引", "附帯サービス", "支払方法", "紙の請求書", "単価の区分", "総額", "総額に含まないもの"),
    *("未説明の項目数", "書面の受領日", "クーリング・オフの最終日", "メモ"),
    "前の見積番号",
)
_BASES = {
    Basis.PUBLISHED: "公表単価",
    Basis.ENTERED: "入力した単価",
    Basis.REFERENCE: "仮の単価",
    Basis.NONE: "不明",
}
_PAYMENTS = {Payment.CARD: "クレジットカード", Payment.TRANSFER: "口座振替", Payment.KONBINI: "コンビニ払い"}


def rows(quotes: QuerySet[Quote]) -> Iterator[list[object]]:
    yield list(HEADINGS)
    for quote in quotes.prefetch_related("ticks", "previous").iterator(200):
        with translation.override("ja"):
            row = _row(quote)
        yield row


def _row(quote: Quote) -> list[object]:
    shown, figures = quote.snapshot, quote.snapshot["figures"]
    chosen = shown["chosen"]
    return [
        *(str(quote), _time(quote.created_at), quote.staff_name, str(quote.get_outcome_display())),
        _time(quote.decided_at),
        *(quote.name, _phone(quote.phone), quote.address, grouped_supply_point(quote.supply_point)),
        str(labels.CUSTOMERS[shown["customer"]]),
        *(shown["retailer"]["name"], quote.plan_name, quote.plan_slug, chosen["area"], chosen["contract"]),
        *(shown["start"], shown["months"], _has(figures["long_term"]), "、".join(chosen["add_ons"])),
        *(_PAYMENTS[chosen["payment"]], _has(chosen["paper"]), _BASES[figures["basis"]]),
        "不明" if quote.total is None else quote.total,
        labels.omissions(figures["not_included"]),
        len(checklist.missing(shown, (tick.item for tick in quote.ticks.all()))),
        *(quote.document_received, quote.cooling_off_ends, quote.note),
        str(quote.previous or ""),
    ]


def _has(chosen: bool) -> str:
    return "あり" if chosen else "なし"


def _time(moment: datetime | None) -> str:
    return f"{timezone.localtime(moment):%Y-%m-%d %H:%M}" if moment else ""


def _phone(phone: str) -> str:
    """With hyphens, or a spreadsheet would read a number and drop its leading zero."""
    return re.sub(r"^(0[36]|\d{3})(\d+)(\d{4})$", r"\1-\2-\3", phone)
