"""Usage that is uploaded or pasted."""

import pytest
from playwright.sync_api import expect

from tests.browser.journeys import TOKYO, open_conditions, unfold

DAYS = [f"2026/10/{day},10" for day in range(15, 32)] + [f"2026/11/{day},10" for day in range(1, 25)]
FILE = {
    "name": "a.csv",
    "mimeType": "text/csv",
    "buffer": "\r\n".join(["日付,使用量(kWh)", *DAYS]).encode("cp932"),
}
PASTE = """(box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    box.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def test_an_uploaded_file_is_shown_before_it_is_used(page):
    page.goto(TOKYO)
    unfold(page, "電力会社のファイルを読み込む")
    page.locator("#id_file").set_input_files(FILE)

    expect(page.locator("#uploaded")).to_contain_text("一部のみ")
    expect(page.locator("#id_kwh")).to_have_value("260")
    page.get_by_role("link", name="この使用量で比べる").click()
    # 31 whole days; then 10 days of 30, scaled.
    expect(page.locator("#id_kwh_11")).to_have_value("310")
    expect(page.locator("#id_kwh_12")).to_have_value("300")
    expect(page.locator("#bar-kwh_12")).to_have_text("日割り推定")
    expect(page.locator("#bar-kwh_11")).to_have_text("")
    expect(page.locator("#bar-kwh_1")).to_have_text("推定")


def test_a_pasted_row_or_labelled_column_fills_the_twelve_boxes(desktop_page):
    page = desktop_page
    page.goto(TOKYO)
    open_conditions(page)
    page.locator("#id_kwh").evaluate(PASTE, "\t".join(["1,200", *["100"] * 11]) + "\r\n")
    expect(page.locator("#conditions-line")).to_contain_text("年2,300kWh")

    from_april = "\n".join(f"{(month + 2) % 12 + 1}月\t{month * 10}" for month in range(1, 13))
    page.locator("#id_kwh_1").evaluate(PASTE, from_april)
    expect(page.locator("#id_kwh_4")).to_have_value("10")
    expect(page.locator("#conditions-line")).to_contain_text("年780kWh")


def test_edits_made_after_choosing_a_file_are_kept_and_the_reading_day_recuts_it(desktop_page):
    page = desktop_page
    page.goto(TOKYO + "&paper=1")
    unfold(page, "電力会社のファイルを読み込む")
    page.locator("#id_file").set_input_files(FILE)
    expect(page.locator("#uploaded")).to_contain_text("毎月15日")
    page.locator("#id_reading_day").fill("1")
    expect(page.locator("#uploaded")).to_contain_text("毎月1日")
    page.locator("#id_months").fill("60")
    expect(page.locator("#answer")).to_contain_text("5年で")

    page.get_by_role("link", name="この使用量で比べる").click()
    # 17 days of October's 31, scaled.
    expect(page.locator("#id_kwh_11")).to_have_value("310")
    expect(page.locator("#bar-kwh_11")).to_have_text("日割り推定")
    expect(page.locator("#id_months")).to_have_value("60")
    expect(page.locator("#id_reading_day")).to_have_value("1")


def test_without_javascript_an_upload_keeps_what_was_chosen_before_it(new_page):
    page = new_page(390, javascript=False)
    page.goto("/")
    page.get_by_label("エリア").select_option("関西")
    unfold(page, "電力会社のファイルを読み込む")
    page.locator("#id_file").set_input_files(FILE)
    page.locator("#fold-upload button").click()
    page.get_by_role("link", name="この使用量で比べる").click()
    expect(page.locator("#answer")).to_contain_text("関西電力")


@pytest.mark.parametrize(
    ("text", "boxes"),
    [
        ("1\t301\n2\t302\n3\t303", {1: "301", 2: "302", 3: "303"}),
        ("4月\t5月\t合計\n304\t305\t609", {4: "304", 5: "305"}),
        ("令和8年1月\t301\n令和8年2月\t---\n平均\t301", {1: "301"}),
        ("月\t料金\t使用量\t日数\n4月\t9000\t304\t30\n5月\t9100\t305\t31", {4: "304", 5: "305"}),
        ("4月\n304\n5月\n305", {4: "304", 5: "305"}),
        ("使用量\t301\t\t303", {1: "301", 3: "303"}),
        (
            "\n".join(f"{2025 + at // 12}/{at % 12 + 1}\t{at}" for at in reversed(range(13))),
            {1: "12"} | {month: str(month - 1) for month in range(2, 13)},
        ),
        ("Apr-26\t304\nMay-26\t305", {4: "304", 5: "305"}),
        ("301\n検針なし\n303\n―\n305", {1: "301", 3: "303", 5: "305"}),
        ("4月\t304\t9000\n5月\t305\t9100", {}),
        ("301\t302\n303\t304", {}),
    ],
    ids=[
        "bare",
        "across",
        "era",
        "columns",
        "alternate",
        "gap",
        "thirteen",
        "english",
        "missing",
        "unnamed",
        "block",
    ],
)
def test_a_pasted_range_is_read_by_its_labels_or_refused(desktop_page, text, boxes):
    page = desktop_page
    page.goto("/")
    page.locator("#id_kwh").evaluate(PASTE, text)
    values = page.locator(".year input").evaluate_all("boxes => boxes.map(box => box.value)")
    assert {month: value for month, value in enumerate(values, 1) if value} == boxes
    assert page.locator("#paste-failed").is_visible() == (not boxes)
