"""Quotes as rows for the retailer. Columns are only ever added at the end, and do not follow the language."""

import re
from datetime import datetime

from django.db import transaction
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
    *("フリガナ", "ご担当者", "メールアドレス", "現在の電力会社", "お客さま番号"),
    *("代表の見積番号", "折り返し予定日", "前回の出力日時", "出力後の変更"),
)
_BATCH = 200
_BASES = {
    Basis.PUBLISHED: "公表単価",
    Basis.ENTERED: "入力した単価",
    Basis.REFERENCE: "仮の単価",
    Basis.NONE: "不明",
}
_PAYMENTS = {Payment.CARD: "クレジットカード", Payment.TRANSFER: "口座振替", Payment.KONBINI: "コンビニ払い"}


@transaction.atomic
def export(quotes: QuerySet[Quote], *, marks: bool) -> list[list[object]]:
    """Locked while they are read, so that no change slips in between a row and its mark."""
    locked = Quote.objects.filter(pk__in=quotes.values("pk")).select_for_update()
    rows: list[list[object]] = [list(HEADINGS)]
    keys = []
    with translation.override("ja"):
        for quote in locked.prefetch_related("ticks", "previous", "lead").iterator(_BATCH):
            cells = _of_the_call(quote) | (_of_the_figures(quote) if quote.has_figures else {})
            rows.append([cells.get(heading, "") for heading in HEADINGS])
            keys.append(quote.pk)
    for first in range(0, len(keys) * marks, _BATCH):
        batch = Quote.objects.filter(pk__in=keys[first : first + _BATCH])
        batch.update(exported_at=timezone.now(), changed_since_export=False)
    return rows


def _of_the_call(quote: Quote) -> dict[str, object]:
    return {
        "見積番号": str(quote),
        "保存日時": _time(quote.created_at),
        "担当者": quote.staff_name,
        "結果": str(quote.get_outcome_display()),
        "結果の記録日時": _time(quote.decided_at),
        "お名前": quote.name,
        "電話番号": _phone(quote.phone),
        "住所": quote.address,
        "供給地点特定番号": grouped_supply_point(quote.supply_point),
        "書面の受領日": quote.document_received,
        "クーリング・オフの最終日": quote.cooling_off_ends,
        "メモ": quote.note,
        "前の見積番号": str(quote.previous or ""),
        "フリガナ": quote.furigana,
        "ご担当者": quote.contact_person,
        "メールアドレス": quote.email,
        "現在の電力会社": quote.current_supplier,
        "お客さま番号": _long_number(quote.customer_number),
        "代表の見積番号": str(quote.lead or quote),
        "折り返し予定日": quote.ring_back_on,
        "前回の出力日時": _time(quote.exported_at),
        "出力後の変更": _has(quote.changed_since_export) if quote.exported_at else "",
    }


def _of_the_figures(quote: Quote) -> dict[str, object]:
    shown, figures, chosen = quote.snapshot, quote.snapshot["figures"], quote.snapshot["chosen"]
    return {
        "契約者区分": str(labels.CUSTOMERS[shown["customer"]]),
        "小売電気事業者": shown["retailer"]["name"],
        "プラン": quote.plan_name,
        "プランID": quote.plan_slug,
        "エリア": chosen["area"],
        "契約": chosen["contract"],
        "開始月": shown["start"],
        "利用月数": shown["months"],
        "長期割引": _has(figures["long_term"]),
        "附帯サービス": "、".join(chosen["add_ons"]),
        "支払方法": _PAYMENTS[chosen["payment"]],
        "紙の請求書": _has(chosen["paper"]),
        "単価の区分": _BASES[figures["basis"]],
        "総額": "不明" if quote.total is None else quote.total,
        "総額に含まないもの": labels.omissions(figures["not_included"]),
        "未説明の項目数": len(checklist.missing(shown, (tick.item for tick in quote.ticks.all()))),
    }


def _has(chosen: bool) -> str:
    return "あり" if chosen else "なし"


def _time(moment: datetime | None) -> str:
    return f"{timezone.localtime(moment):%Y-%m-%d %H:%M}" if moment else ""


def _phone(phone: str) -> str:
    """With hyphens, or a spreadsheet would read a number and drop its leading zero."""
    return re.sub(r"^(0[36]|\d{3})(\d+)(\d{4})$", r"\1-\2-\3", phone)


def _long_number(number: str) -> str:
    """In groups of four, where a spreadsheet would drop a leading zero or round it."""
    return (
        "-".join(re.findall(r".{1,4}", number)) if re.fullmatch(r"0[0-9]{8,}|[0-9]{12,}", number) else number
    )
