from billing.engine.figures import Dated
from tests.engine.builders import AREA, START, retailer


def test_a_version_holds_from_its_month_until_the_next():
    versions = Dated.of({5: "new", 3: "old"})
    expected = [None, "old", "old", "new", "new"]
    assert versions.over(range(2, 7)) == [versions.at(month) for month in range(2, 7)] == expected


def test_a_row_for_the_area_beats_even_a_newer_one_for_all_areas():
    seller = retailer({"fee": {1: 10, 3: 30}, ("fee", AREA): {2: 20}, ("fee", "west"): 99})
    rows = seller.parameter("fee", AREA, range(START, START + 4))
    assert [row and row.value for row in rows] == [None, 10, 20, 20]
