import csv
import io
from datetime import timedelta

import pytest

from tests.desk.calls import DETAILS, SHOP, Call, signed_in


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
        ({"since": "きのう"}, []),
    ]:
        assert list(manager.post("/desk/quotes/", search).context["page"]) == quotes, search


def test_the_export_keeps_formulas_and_long_numbers_as_text(office):
    content = office[0].post("/desk/quotes.csv").content
    declined, applied = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
    assert (declined["お名前"], declined["単価の区分"], declined["長期割引"]) == ("'=1+1", "仮の単価", "あり")
    assert applied["供給地点特定番号"] == "03-0011-1234-5678-9012-3456"
    assert (applied["総額"], applied["クーリング・オフの最終日"]) == ("462912", "2026-12-28")


def test_the_export_follows_the_search(office):
    assert len(office[0].post("/desk/quotes.csv", {"outcome": "applied"}).text.splitlines()) == 2
