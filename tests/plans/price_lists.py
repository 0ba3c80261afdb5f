"""Price lists as retailers print them, with invented figures, and what each must give. `→` is a tab."""

TIERS = "tier1=21.1 tier1_to=120 tier2=26.2 tier2_to=300 tier3=30.3"
AMPERES = "basic_30a=900 basic_40a=1200.5"
TOKYO = {"tokyo ampere": f"{AMPERES} {TIERS}"}
KANSAI = {"kansai minimum": f"minimum_charge=450.5 minimum_kwh=15 {TIERS}"}
POWER = {"tokyo kw": "basic_per_unit=1050.5 summer=27.1 tier1=25.2"}
TWO_AREAS = {
    "hokkaido ampere": "basic_30a=1100 tier1=31.1 tier1_to=120 tier2=36.2 tier2_to=280 tier3=40.3",
    "tokyo ampere": f"basic_30a=900 {TIERS}",
}
TWO_MINIMUMS = {
    "kansai minimum": "minimum_charge=400 minimum_kwh=15 tier1=22",
    "shikoku minimum": "minimum_charge=600 minimum_kwh=11 tier1=28",
}
FLAT = {"tokyo ampere": "basic_30a=990 tier1=27.5"}

LAYOUTS = {
    "a utility's page, in yen and sen": (
        """区分→単位→料金（税込）
        基本料金→契約電流30A→1契約→900円00銭
        40A→〃→1,200円50銭
        電力量料金→最初の120kWhまで（第1段階料金）→1kWh→21円10銭
        120kWhをこえ300kWhまで（第2段階料金）→〃→26円20銭
        上記超過（第3段階料金）→〃→30円30銭
        最低月額料金→1契約→320円08銭
        ※燃料費調整額は別に申し受けます。""",
        {"tokyo ampere": f"{AMPERES} {TIERS} minimum_monthly=320.08"},
    ),
    "a tariff's PDF, with broken lines": (
        """(1) 基 本 料 金
        契約電流 ３０ アンペア ９００ 円 ００ 銭
        契約電流 ４０ アンペア １，２００ 円 ５０ 銭
        (2) 電力量料金
        電力量料金は，その 1 月の使用電力量によって算定いたします。
        最初の 120 キロワット時までの 1 キロワット時につき 21 円 10 銭
        120 キロワット時をこえ 300 キロワット時までの
        1 キロワット時につき
        26 円 20 銭
        300 キロワット時をこえる 1 キロワット時につき 30 円 30 銭""",
        TOKYO,
    ),
    "one cell a line": (
        "基本料金\n30A\n900円\n40A\n1,200.50円\n電力量料金\n〜120kWh\n21.10円\n121〜300kWh\n26.20円\n301kWh〜\n30.30円",
        TOKYO,
    ),
    "all on one line": (
        "基本料金 30A 900円 40A 1200.5円 120kWhまで 21.10円/kWh "
        "120kWh超300kWhまで 26.20円/kWh 300kWh超 30.30円/kWh",
        TOKYO,
    ),
    "all labels, then all prices": (
        "基本料金\n30A\n40A\n電力量料金\n120kWhまで\n120kWh超過300kWhまで\n300kWh超過\n900円\n1200.5円\n21.1円\n26.2円\n30.3円",
        TOKYO,
    ),
    "amperages across": (
        "契約→30A→40A\n基本料金→900→1200.5\n\n使用量→〜120kWh→〜300kWh→300kWh〜\n単価→21.1→26.2→30.3",
        TOKYO,
    ),
    "energy cells merged down the amperages": (
        "契約→基本料金→〜120kWh→120〜300kWh→300kWh〜\n30A→900→21.1→26.2→30.3\n40A→1200.5",
        TOKYO,
    ),
    "old and new side by side": (
        """区分→改定前→改定後→差額
        基本料金→30A→850.00→900.00→+50.00
        →40A→1,100.00→1,200.50→+100.50
        電力量料金→120kWhまで→20.00→21.10→1.10
        →120kWh超過300kWhまで→27.00→26.20→▲0.80
        →300kWh超過分→30.30→30.30→0.00""",
        TOKYO,
    ),
    "columns without and with tax": ("→税抜→税込\n基本料金 30A→900→990\n電力量料金→25.00→27.50", FLAT),
    "the price before tax in brackets": ("30A 990円（税抜900円）\n従量料金 25.00円（税込27.50円）", FLAT),
    "comma-separated": ('区分,料金\n基本料金 30A,"990.00"\n電力量料金,27.50', FLAT),
    "per 10 A or kVA": (
        "基本料金 10Aまたは1kVAにつき 300.25円\n電力量料金 1kWhにつき 27.5円",
        {
            "tokyo ampere": "basic_10a=300.25 basic_15a=450.38 basic_20a=600.5 basic_30a=900.75 "
            "basic_40a=1201 basic_50a=1501.25 basic_60a=1801.5 tier1=27.5",
            "tokyo kva": "basic_per_unit=300.25 tier1=27.5",
        },
    ),
    "a minimum charge": (
        """関西電力エリア
        最低料金（最初の15kWhまで）→1契約→450.50
        電力量料金→15kWh超過120kWhまで→第1段→1kWh→21.10
        120kWh超過300kWhまで→第2段→26.20
        300kWh超過分→第3段→30.30""",
        KANSAI,
    ),
    "power supply": (
        "基本料金 1kW 1,050円50銭\n電力量料金 夏季（7月1日〜9月30日） 1kWh 27円10銭\nその他季 〃 25円20銭",
        POWER,
    ),
    "seasons across": ("基本料金→1kWにつき→1,050.50円\n→夏季→その他季\n電力量料金→27.10円→25.20円", POWER),
    "areas down, under two rows of headings": (
        """エリア→基本料金→電力量料金
        30A→〜120kWh→121〜300kWh→301kWh〜
        北海道電力エリア→1,100→31.10→36.20→40.30
        東京電力エリア→900→21.10→26.20→30.30
        ※北海道エリアは300kWhを280kWhと読み替えます。""",
        TWO_AREAS,
    ),
    "areas across, with stages explained below": (
        """料金区分→北海道→東京→
        基本料金（月額）→30A→1,100.00 円→900.00 円
        電力量料金→第 1 段階→31.10 円→21.10 円
        →第 2 段階→36.20 円→26.20 円
        第 3 段階→40.30 円→30.30 円→
        第 1 段階：120kWh まで
        第 2 段階：120kWh 超 300kWh まで（北海道は 280kWh まで）
        第 3 段階：それ以上""",
        TWO_AREAS,
    ),
    "areas down, each merged over its rows": (
        """北海道→基本料金→30A→1100
        →電力量料金→〜120kWh→31.1
        →→〜280kWh→36.2
        →→280kWh超→40.3
        東京→基本料金→30A→900
        →電力量料金→〜120kWh→21.1
        →→〜300kWh→26.2
        →→300kWh超→30.3""",
        TWO_AREAS,
    ),
    "minimum charges whose kWh are in a note": (
        "エリア 最低料金 電力量料金\n関西 400円 22円\n四国 600円 28円\n"
        "※最低料金は、関西は15kWh、四国は11kWhまでの料金です。",
        TWO_MINIMUMS,
    ),
    "a minimum charge with its kWh beside it": (
        "エリア→最低料金→120kWhまで→300kWhまで→300kWh超\n関西→450.5円（15kWhまで）→21.1円→26.2円→30.3円",
        KANSAI,
    ),
    "a row of each area's kWh": (
        "→関西→四国\n最低料金→400→600\n最低料金適用電力量→15kWh→11kWh\n電力量料金→22→28",
        TWO_MINIMUMS,
    ),
    "east and west in one table, with empty cells": (
        "→東京→関西\n基本料金 30A→990→\n最低料金（15kWhまで）→→400\n電力量料金→27.5→22",
        FLAT | {"kansai minimum": TWO_MINIMUMS["kansai minimum"]},
    ),
    "units only in the headings": ("契約電流（A）→円→銭\n30→990→00\n電力量料金→27→50", FLAT),
    "a unit and a page number on lines of their own": (
        "30 アンペ\nア 990\n円\n- 4 -\n電力量料金 1 キ\nロワット時につき 27 円\n50 銭",
        FLAT,
    ),
    "the old table above the new one": (
        "改定前\n30A 900円\n電力量料金 25円\n改定後\n30A 990円\n電力量料金 27.5円",
        FLAT,
    ),
    "rows without and with tax": (
        "30A（税抜）→900\n30A（税込）→990\n電力量料金（税抜）→25\n電力量料金（税込）→27.5",
        FLAT,
    ),
    "tiers from the top, an empty cell and a row of means": (
        "エリア→30A→40A→120kWh超→120kWhまで\n東京→→1200→26→21\n平均→900→1200→26→21",
        {"tokyo ampere": "basic_30a=? basic_40a=1200 tier1=21 tier1_to=120 tier2=26"},
    ),
    "a row that is a price short": (
        "北海道 東京\n30A 900円\n電力量料金 31.1円 21.1円",
        {"hokkaido ampere": "basic_30a=? tier1=31.1", "tokyo ampere": "basic_30a=? tier1=21.1"},
    ),
    "stages that are explained nowhere": (
        "30A 900円\n第1段階 21.1円\n第2段階 26.2円",
        {"tokyo ampere": "basic_30a=900 tier1=21.1 tier1_to=? tier2=26.2"},
    ),
    "a list cut off before its last tier": (
        "30A 900円\n120kWhまで 21.1円",
        {"tokyo ampere": "basic_30a=900 tier1=21.1 tier1_to=120 tier2=?"},
    ),
    "garbled figures": ("30A 9O0円\n電力量料金 27,50円", {"tokyo ampere": "basic_30a=? tier1=?"}),
    "exponents": ("30A\t9.00E+02\n電力量料金\t2.75E+01円", {"tokyo ampere": "basic_30a=? tier1=?"}),
    "prices before tax alone": (
        "30A 900円\n電力量料金 25円\n※表示は税抜です。",
        {"tokyo ampere": "basic_30a=? tier1=?"},
    ),
    "a PDF's spaces inside figures": (
        "基本料金 1kW 1, 050. 50\n電力量料金 夏季 1kWh 27. 10\nその他季 1kWh 25 .20",
        POWER,
    ),
    "sen without the word": ("基本料金 1kW 1,050円50\n夏季 27円.10\nその他季 ２５円２０", POWER),
    "no basic charge in the west": (
        "エリア 基本料金 従量料金\n関西電力エリア 0円 26.50円/kWh",
        {"kansai minimum": "minimum_charge=0 minimum_kwh=0 tier1=26.5"},
    ),
    "numbered lines": ("1. 基本料金\n(1) 30A 990円\n2. 電力量料金\n1) 1kWhにつき 27.5円", FLAT),
    "a tier that begins one above the minimum": (
        "沖縄\n最低料金 ~10kWh 640円\n11~120kWh 40円\n121kWh~ 45円",
        {"okinawa minimum": "minimum_charge=640 minimum_kwh=10 tier1=40 tier1_to=120 tier2=45"},
    ),
    "seasons by their months, and half a kW": (
        "基本料金 0.5kW 525.25円\n1kW 1,050.50円\n電力量料金 7月~9月 27.10円\n10月~翌6月 25.20円",
        POWER,
    ),
    "seasons in short": ("基本料金 1,050.50円/kW\n夏 27.10円/kWh\nその他 25.20円/kWh", POWER),
    "one price for both seasons": (
        "1kW 1,000円\n夏季・その他季 25円",
        {"tokyo kw": "basic_per_unit=1000 tier1=25"},
    ),
    "prices by the clock": (
        "30A 900円\n電力量料金 午前6時~翌午前1時 35円\n午前1時~午前6時 27円",
        {"tokyo ampere": "basic_30a=900 tier1=?"},
    ),
    "seasons with their dates": (
        "基本料金→1kW→1,050.50\n夏季（7/1～9/30）→27.10\nその他季（10/1～翌6/30）→25.20",
        POWER,
    ),
    "circled numbers, and a sample bill below": (
        "30A→①→990円\n電力量料金→②→27.5円²\n計算例\n30A→990円=①\n電力量料金→7,150円=27.5円×260kWh",
        FLAT,
    ),
    "English": (
        "30A→¥900\n40A→¥1,200.50\nUp to 120 kWh→¥21.10\n121-300 kWh→¥26.20\nOver 300 kWh→¥30.30",
        TOKYO,
    ),
    "a basic charge by the day": (
        "基本料金（1日あたり）\n30A 29.10円\n40A 38.80円\n電力量料金 27.5円",
        {"tokyo ampere": "basic_30a=? basic_40a=? tier1=27.5"},
    ),
    "a price in yen a day": ("30A 29.10円/日\n電力量料金 27.5円", {"tokyo ampere": "basic_30a=? tier1=27.5"}),
    "prices by time of day": (
        "30A 900円\n電力量料金 昼間 35円\n夜間 20円",
        {"tokyo ampere": "basic_30a=900 tier1=?"},
    ),
}
