from datetime import timedelta

import pytest

from tests.desk.calls import DETAILS, MORE_DETAILS, SHOP, Call, Tab, exported, signed_in


@pytest.fixture
def office(sales, clock):
    """An application late on 21 December in Tokyo, and another's declined quote early on the 22nd."""
    clock.shift(timedelta(hours=11))
    applied = Call(sales, document_received="12/21", **DETAILS).tick_all().save("apply")
    clock.shift(timedelta(hours=4))
    declined = Call(signed_in("sales-b"), SHOP, name="=1+1", brand="泉州でんき").save("decline")
    return signed_in("manager-a", "Sales manager"), applied, declined


def test_quotes_are_found_by_number_name_date_plan_outcome_and_staff(office):
    manager, applied, declined = office
    for search, quotes in [
        ({}, [declined, applied]),
        ({"number": str(applied)}, [applied]),
        ({"name": "見本一号"}, [applied]),
        ({"name": "０３００００００００"}, [applied]),
        ({"name": "=1+1"}, [declined]),
        ({"until": "2026-12-21"}, [applied]),
        ({"since": "12/22"}, [declined]),
        ({"plan": "泉州 ﾋﾞｼﾞﾈｽ"}, [declined]),
        ({"outcome": "applied"}, [applied]),
        ({"staff": declined.staff_id}, [declined]),
        ({"since": "そのうち"}, []),
    ]:
        assert list(manager.post("/desk/quotes/", search).context["page"]) == quotes, search


def test_the_export_keeps_formulas_and_long_numbers_as_text(office):
    declined, applied = exported(office[0])
    assert (declined["お名前"], declined["単価の区分"], declined["長期割引"]) == ("'=1+1", "仮の単価", "あり")
    assert applied["供給地点特定番号"] == "03-0011-1234-5678-9012-3456"
    assert (applied["総額"], applied["クーリング・オフの最終日"]) == ("462912", "2026-12-28")


def test_the_export_follows_the_search(office):
    assert len(office[0].post("/desk/quotes.csv", {"outcome": "applied"}).text.splitlines()) == 2


def test_the_released_columns_come_first_and_the_new_details_after_them(sales):
    released = (
        "見積番号 保存日時 担当者 結果 結果の記録日時 お名前 電話番号 住所 供給地点特定番号 契約者区分 "
        "小売電気事業者 プラン プランID エリア 契約 開始月 利用月数 長期割引 附帯サービス 支払方法 "
        "紙の請求書 単価の区分 総額 総額に含まないもの 未説明の項目数 書面の受領日 "
        "クーリング・オフの最終日 メモ 前の見積番号"
    )
    Call(sales, **DETAILS, **MORE_DETAILS).save()
    Call(sales, customer_number="００１２３４５６７８９０").save()
    long_number, row = exported(sales)
    assert " ".join(list(row)[:29]) == released
    assert list(row.values())[29:34] == list(MORE_DETAILS.values())
    assert long_number["お客さま番号"] == "0012-3456-7890"


def test_an_export_marks_its_quotes_until_they_change(office):
    manager, applied, declined = office

    def waiting():
        return list(manager.post("/desk/quotes/", {"exported": "no"}).context["page"])

    manager.get("/desk/quotes.csv")
    assert waiting() == [declined, applied]
    assert [row["前回の出力日時"] for row in exported(manager, outcome="applied")] == [""]
    page = Tab(manager, applied.get_absolute_url())
    page.save()
    assert waiting() == [declined]
    page.type(address="別の住所").save()
    (row,) = exported(manager, outcome="applied", exported="no")
    assert (row["前回の出力日時"], row["出力後の変更"]) == ("2026-12-22 01:00", "あり")
    assert waiting() == [declined]
