"""Totals come from the case files, or from the sums beside them."""

import re

from playwright.sync_api import expect

from tests.browser.journeys import SHOP, TOKYO, line, open_conditions, open_line, unfold


def test_a_tokyo_household_gets_its_answer_from_three_entries(page):
    page.goto("/")
    expect(page.locator("main :is(input, select):visible")).to_have_count(6)
    page.get_by_label("エリア").select_option("東京")
    page.get_by_label("使用量（kWh／月）").fill("２６０")
    expect(page.locator("#answer h1")).to_contain_text("東京電力 従量電灯Bより3年で10,782円安く")
    page.keyboard.press("Enter")

    expect(page.get_by_label("エリア")).to_be_hidden()
    expect(page.locator("#conditions-line")).to_contain_text("東京エリア30A月260kWh")
    expect(page.locator("#answer")).to_be_focused()
    expect(page).to_have_url(re.compile("area=tokyo.*start=2027-01$"))
    expect(line(page, "ecotoku-start").locator(".difference")).to_have_text("131,961円 高い")
    stand_in = line(page, "otoku-simple")
    expect(stand_in.locator(".cancellation")).to_have_text("0円通常9,800円")
    expect(stand_in.locator(".total")).to_have_text("334,801円※")  # 330,951 + 3,850
    opened = open_line(page, "otoku-simple")
    expect(opened).to_contain_text("東京電力と同じ単価なら、月平均9,193円、3年の総額は334,801円")
    expect(opened).to_contain_text("市場連動の調整額が113,883円")

    regulated = open_line(page, "regulated-tokyo")
    regulated.get_by_text("毎月の請求額と計算式").click()
    expect(regulated.locator(".bills > details").first).to_contain_text("7,769円")
    expect(regulated.locator(".bills > details").first).to_contain_text("29.85 × 120kWh + 36.45 × 140kWh")


def test_an_osaka_household_is_never_asked_for_amperes(page):
    page.goto(TOKYO)
    open_conditions(page)
    page.get_by_label("エリア").select_option("関西")

    expect(page.locator("#answer")).to_contain_text("関西電力 従量電灯A")
    expect(page.locator("#id_size")).to_have_count(0)
    expect(page.locator("#id_contract option[value=ampere]")).to_have_count(0)
    assert "size=" not in page.url


def test_a_shop_sees_what_leaving_a_long_term_discount_costs_at_36_59_and_60_months(page):
    page.goto(SHOP.replace("&long_term=1", ""))
    open_conditions(page)
    page.get_by_label("長期割引を使う").check()
    page.get_by_label("プラン名・ブランド名").fill("従量店舗サポートM")
    expect(page.locator("tr.line")).to_have_count(1)
    plan, opened = line(page, "chiiki-metered-shop-m"), open_line(page, "chiiki-metered-shop-m")

    # Twelve basic charges of 3,920.60 yen; 9,800 + 3,850 outside the window.
    for months, clawback, cancellation, both in [
        (36, "47,047", "0", "47,047"),
        (59, "47,047", "13,650", "60,697"),
        (60, "0", "13,650", "13,650"),
    ]:
        page.get_by_label("利用期間（か月）").fill(str(months))
        expect(plan.locator(".clawback")).to_have_text(re.compile(f"^{clawback}円"))
        expect(plan.locator(".cancellation")).to_have_text(re.compile(f"^{cancellation}円"))
        expect(opened).to_contain_text(f"やめる費用：{both}円")
    expect(opened).to_contain_text(
        "2029年12月〜2030年1月は解約費用がかかりませんが、割引の返還（47,047円※）は必要です"
    )
    expect(opened).to_contain_text("60か月続ければ返還はなくなりますが、解約費用（13,650円）はかかります")
    expect(opened).to_contain_text("費用なしで解約できる最初の月は、2032年12月（71か月利用後）")


def test_a_customer_types_an_offer_in_its_line_and_the_plan_gets_a_rank(page):
    page.goto(TOKYO + "&months=1")
    line(page, "otoku-simple").get_by_text("単価を入力").click()
    quote = page.locator("#quote-otoku-simple")
    expect(quote.locator("[name=offer_basic]")).to_be_focused()
    page.keyboard.type("900円")
    quote.get_by_label("第1段階: kWhまで").fill("130")
    quote.get_by_label("第1段階: 単価").fill("20")
    quote.get_by_label("第2段階: 単価").fill("30")
    quote.locator("[name=offer_adjustment]").fill("1")
    page.keyboard.press("Enter")

    # 900 + 6,500 + 260 + market 973.54 − subsidy 1,170, cut, + levy 1,086; then 3,850 + 9,800.
    offer = page.locator("#ranked #plan-otoku-simple")
    expect(offer).to_contain_text("22,199円")
    expect(offer).to_contain_text("入力した単価")
    assert "offer_energy=130:20,30&" in page.url


def test_an_unknown_verdict_leads_to_the_boxes_and_they_settle_it(desktop_page):
    page = desktop_page
    page.goto("/?area=kansai&contract=kva&size=10&kwh=900&customer=corporation&start=2027-01")
    page.get_by_role("link", name="いまの契約の料金を入力する").click()
    expect(page.locator("#id_current_basic")).to_be_focused()
    page.keyboard.type("4000")
    page.locator("#id_current_energy").fill("30")

    expect(line(page, "current").locator(".difference")).to_have_text("基準")
    expect(page.locator("#answer")).not_to_contain_text("判断できません")
    expect(page).to_have_url(re.compile("current_energy=30"))


def test_the_whole_job_works_without_javascript(new_page):
    for width in (390, 1280):
        page = new_page(width, javascript=False)
        page.goto("/")
        page.get_by_label("エリア").select_option("関西")
        page.get_by_label("使用量（kWh／月）").fill("260")
        page.get_by_role("button", name="計算する").click()
        expect(page.locator("#answer")).to_contain_text("関西電力 従量電灯A")
        page.get_by_role("link", name="2年", exact=True).click()
        page.locator("#sort-upfront").click()
        expect(page.locator("th[aria-sort]")).to_have_text("初期費用")

        page.locator("#pick-regulated-kansai").check()
        page.locator("#pick-ecotoku-start").check()
        page.get_by_role("button", name="選んだプランを並べる").click()
        expect(page.locator(".columns thead th")).to_have_count(2)

        page.get_by_role("link", name="比較結果に戻る").click()
        page.locator("#open-ecotoku-start").click()
        expect(page.locator(".bills > details")).to_have_count(24)


def test_the_tray_leads_to_the_picked_plans_and_the_slider_moves_them(page):
    page.goto(TOKYO)
    expect(page.locator(".tray")).to_be_hidden()
    for slug in ("regulated-tokyo", "ecotoku-simple", "otoku-simple", "otoku-simple-plus"):
        page.locator(f"#pick-{slug}").check()
        expect(page).to_have_url(re.compile(f"pick={slug}(&|$)"))
    page.get_by_role("button", name="4件を並べる").click()
    is_phone = page.viewport_size["width"] < 700
    expect(page.locator(".columns thead th:visible")).to_have_count(2 if is_phone else 4)
    page.wait_for_load_state()
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]
    if is_phone:
        page.get_by_role("link", name="右に表示").first.click()
        expect(page.locator(".columns .sum td:visible")).to_have_text(["330,951円", re.compile("334,801円※")])

    page.locator("#chart-slider").focus()
    page.keyboard.press("Home")
    # One bill of 7,769, then 3,850 + 9,800.
    expect(page.locator(".columns .sum")).to_contain_text("21,419円※")
    expect(page.locator("#chart-slider")).to_be_focused()
    expect(page.get_by_label("利用期間（か月）")).to_have_value("1")


def test_a_current_contract_outlasts_every_control(desktop_page):
    page = desktop_page
    contract = (
        "current_plan=otoku-simple-plus&current_start=2024-08&paid=2026-04:300:11900&paid=2026-05:240:10400"
    )
    page.goto(f"{TOKYO}&{contract}")
    for control, added in [
        ("#stay-choices a:first-child", "months=12"),
        ("#sort-switching", "sort=switching"),
        ("#rest", "rest=1"),
        ("#pick-cd-basic", "pick=cd-basic"),
    ]:
        page.locator(control).click()
        expect(page).to_have_url(re.compile(added))
    unfold(page, "支払方法")
    page.locator("#id_paper").check()
    expect(page).to_have_url(re.compile("paper=1"))
    page.locator("#to-side-by-side").click()

    expect(page.locator(".columns thead")).to_contain_text("いまの契約")
    assert all(part in page.url for part in (contract, "months=12", "sort=switching", "paper=1"))


def test_back_and_forward_restore_the_form_and_the_answer(desktop_page):
    page = desktop_page
    page.goto(TOKYO)
    open_conditions(page)
    page.get_by_label("エリア").select_option("関西")
    expect(page).to_have_url(re.compile("kansai"))

    page.go_back()
    expect(page.locator("#answer")).to_contain_text("10,782円")
    expect(page.get_by_label("エリア")).to_have_value("tokyo")
    page.go_forward()
    expect(page.locator("#answer")).to_contain_text("関西電力")


def test_a_postal_code_gives_the_area_or_asks_which_of_two(page):
    page.goto("/?kwh=260")
    page.get_by_label("または郵便番号").fill("〒１５０－０００２")
    expect(page.locator("#place")).to_have_text("〒150-0002 東京都渋谷区渋谷")
    expect(page.get_by_label("エリア")).to_have_value("tokyo")

    page.get_by_label("または郵便番号").fill("417-0055")
    expect(page.locator("#error-postal_code")).to_contain_text("2つのエリア")
    page.get_by_label("エリア").select_option("中部")
    expect(page.locator("#answer")).to_contain_text("中部電力")
    expect(page.get_by_label("または郵便番号")).to_have_value("417-0055")
