"""The words of a price list, as patterns over plain lower-case text."""

import re

# By the national area code, which an admin's renaming does not touch.
_AREAS = {
    "01": "北海道|ほくでん|hokkaido",
    "02": "東北|tohoku",
    "03": "東京|関東|東電|tokyo|tepco",
    "04": "中部|chubu",
    "05": "北陸|hokuriku",
    "06": "関西|関電|kansai",
    "07": "中国|chugoku",
    "08": "四国|shikoku",
    "09": "九州|九電|kyushu",
    "10": "沖縄|okinawa",
}
_NOT_MEANT = r"ガス|都|県|(?:電力)?(?:エリア)?(?:・離島)?(?:を除|以外)"
_AREA = rf"(?:{'|'.join(_AREAS.values())})(?!{_NOT_MEANT})(?:電力)?(?:エリア|管内)?"
AREA_GROUP = re.compile(rf"{_AREA}(?: ?(?:[・、,/&]|および|と) ?{_AREA})*")

_KWH = r"\d[\d,]{0,6}"
_OVER = r"を? ?(?:こえ|超え|越え|超過|超)[てるた]?"
_FROM = r"(?:以上|から|より|~|-)"
_AMPERES = r"[1-6][05]"
_EACH = r"(?:につき|あたり|当たり|当り|ごと|毎)"
_NO_UNIT = r"(?![\d,.]| ?(?:a|kva|kw|円|月|時|日|年))"
_MINIMUM = "最低料金"

# Tried in this order at each place.
_LABELS = {
    "date": r"\d{1,4} ?[年/] ?\d{1,4} ?[月/](?:\d{1,4} ?日?)?"
    r"|\d\d?/\d\d? ?[~-] ?(?:翌年?)?\d\d?/\d\d?"
    r"|\d{1,4} ?(?:[~-] ?\d{1,4} ?)?(?:[ヶケかカヵ箇]?月|年|日|時間?|%)|\d{1,3}\.\d{1,2} ?%",
    "between": rf"{_KWH} ?(?:kwh)? ?(?:{_OVER}|{_FROM})[ 、,~]*(?!1 ?kwh){_KWH} ?kwh(?! ?(?:{_OVER}|以上)|~)"
    rf"|{_KWH}~{_KWH}{_NO_UNIT}",
    "above": rf"{_KWH} ?kwh ?(?:{_OVER}|以上|から)|{_KWH}(?: ?kwh)?~(?!\d)|{_KWH} ?kwh ~(?! ?\d)"
    rf"|(?:over|above|more than) {_KWH} ?kwh",
    "per_kwh": rf"1 ?kwh|/ ?kwh|kwh{_EACH}",
    "up_to": rf"(?:~ ?)?{_KWH} ?kwh|~{_KWH}{_NO_UNIT}",
    "rest": rf"(?:上記|これ|それ)(?:{_OVER}|以上|以降)",
    "stage": r"第 ?(?:\d{1,4}|[一二三四五六七八九]) ?段階?(?:料金)?|\d{1,4} ?段階?(?:目|料金)",
    "per_10a": rf"10 ?a\)? ?{_EACH}|/ ?10 ?a|10 ?a(?= ?(?:または|又は|/|・|\() ?1 ?kva)",
    "amperes": rf"{_AMPERES}(?: ?a)?(?: ?[~・、,/-] ?{_AMPERES}(?: ?a)?)* ?(?:(?<=a)|a)(?:以下|まで)?",
    "stepped": rf"\d{{1,4}} ?k(?:va|w) ?(?:まで|{_OVER})",
    "sizes": r"\d{1,4} ?(?:k(?:va|w))? ?~ ?\d{1,4} ?k(?:va|w)|\d{1,4} ?k(?:va|w) ?(?:以上|未満|以下|~)",
    "half_kw": r"0\.5 ?kw(?!h)",
    "per_kva": rf"1 ?kva|/ ?kva|kva{_EACH}",
    "per_kw": rf"1 ?kw|/ ?kw|kw{_EACH}",
    "kva": r"\d{1,4} ?kva",
    "per_contract": rf"1 ?契約|/ ?契約|契約{_EACH}",
    "monthly": "最低月額(?:料金)?|月額最低料金",
    "either": rf"基本料金 ?(?:[/(・]|または|又は) ?{_MINIMUM}|{_MINIMUM} ?(?:[/(・]|または|又は) ?基本料金",
    "minimum": _MINIMUM,
    "basic": "基本料金?",
    "energy": "電力量料金|電力量単価|従量料金|従量単価|使用量料金|電力料金",
    "other_season": "その?他の?季節?|他季|夏[季期]以外",
    "summer": r"夏[季期]|夏(?!\w)",
    "timed": "昼間|夜間|深夜|デイタイム|ナイトタイム|ピーク|平日|休日|冬[季期]",
    "other": r"燃料費|再エネ|再生可能|割引|割(?!\w)|手数料|解約|"
    "違約|拠出金|調整[額費単]|基準値|ポイント|合計|託送",
}
LABEL = re.compile("|".join(rf"(?P<{name}>(?:{pattern}))" for name, pattern in _LABELS.items()))

OLD = r"旧|改[定訂]前|変更前|見直し前|値上げ前|現行|従来|[日月]分?まで"
NEW = r"新(?=料金|単価|価格|\s|\(|$)|改[定訂]後|変更後|見直し後|値上げ後|[日月]分?(?:から|以降|より)"
DIFFERENCE = r"差額|増減|差分|[改値][定上下]げ?[幅額]|(?<!\S)差(?!\S)"
AGE = re.compile(rf"(?P<unwanted>{OLD}|{DIFFERENCE})|{NEW}")
TAX = re.compile(r"(?P<unwanted>税抜|税別|本体価格)|税込")
BEFORE_TAX = (
    r"別途消費税|外税|消費税等?(?:相当額)?[はをが]?"
    r"(?:別途|除く|含ま(?:ない|ず|れてい?ない)"
    r"|含(?:み|まれ|まれて(?:い|おり)|んで(?:い|おり))ません)"
)
HOURS = re.compile(r"\d(?:時|:\d\d) ?(?:[~-]|から)")
DAILY = re.compile(rf"(?<![\d月])1 ?日 ?{_EACH}|/ ?1?日|日額")
# 2,122円=20.21円×105kWh is a sample bill, not a price.
WORKED_SUM = re.compile(r"円 ?=|=.{0,40}× ?\(?\d|× ?\(?\d.{0,40}=")
ENDS_IN_DIFFERENCE = re.compile(rf"(?:{DIFFERENCE})\S*\s*$")
NAMES_NO_PLAN = re.compile(rf"{DIFFERENCE}|^(?:備考|単位|注記?|摘要|割引率)$")
PLAN_TITLE = re.compile(r"プラン|コース")
PLAN_IN_ROW = re.compile(r"^(?:[^\t\d]{0,30}\t)?(\w{0,30}(?:プラン|コース)[A-Za-z]?)\s")


def areas_in(text: str) -> list[tuple[str, ...]]:
    """The codes of each area named, with those that share a heading (東京・中部) together."""
    return [
        tuple(code for code, names in _AREAS.items() if re.search(names, group))
        for group in AREA_GROUP.findall(text)
    ]


def whole_numbers(text: str) -> list[int]:
    return [int(digits.replace(",", "")) for digits in re.findall(_KWH, text)]
