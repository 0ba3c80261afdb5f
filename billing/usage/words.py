"""What the words in headings, labels and titles say about the figures beside them."""

import re
from decimal import Decimal
from enum import Enum, auto

from billing.usage.cells import WATT_HOUR
from plans.parsing import normalise


class Role(Enum):
    UNKNOWN = auto()
    USAGE = auto()
    BOUGHT = auto()
    TOTAL = auto()
    SPLIT = auto()
    METER = auto()
    METER_BEFORE = auto()
    MULTIPLIER = auto()
    UNIT = auto()
    DAYS = auto()
    SOLD = auto()
    GAS = auto()
    YEN = auto()
    POWER = auto()
    OTHER = auto()


NEVER_USAGE = {Role.SOLD, Role.GAS, Role.YEN, Role.POWER, Role.OTHER}

_METER = (
    r"指示[数値]|指針|積算|累[計積]|メーター?値?$|検針値|カウンタ"
    r"|cumulative|accumulated|\bcum\b|counter|lifetime|meter ?(reading|value)|register"
    r"|^(0x)?e[0a]\b"  # ECHONET Lite's names for the forward counters; E3 and EB are the reverse ones.
)
_BOUGHT = (
    r"買電|購入|受電|順潮|順方向|正方向|import|purchase|bought|\bbuy|forward|\bfwd\b|normal ?dir|from ?grid"
)
_IDENTIFIER = r"番号|コード|(?<![a-z])(id|no)\b"
_SPLIT = (
    r"昼|夜|朝|夕|日中|デイ|ナイト|ピーク|リビング|ホームタイム|[1-3一二三]段|段階|夏季|他季|平日|休日|時間帯[a-c1-3]"
    r"|その他|それ以外|通常時間|生活時間|peak|night|daytime"
)
_SOLD = (
    r"売電|売却|発電|逆潮|逆方向|太陽光|余剰|\(逆\)"
    r"|export|sold|\bsell|solar|\bpv\b|generat|production|feed ?in|reverse|\brev\b|backward|return|to ?grid"
    r"|(grid|energy) out\b|negative active|^(0x)?e[3b]\b"
)
_ENERGY = r"(?<![a-z])[km]?wh(?![a-z])|キロワット時"
# The first match decides, so "売電量(kWh)" and "前年使用量" never reach the rule for usage.
_HEADINGS = [
    (role, re.compile(pattern))
    for role, pattern in (
        (Role.YEN, r"円|¥|単価|金額|yen|jpy|\bcost|price|(per |/)kwh"),
        (Role.SOLD, _SOLD),
        (Role.GAS, r"m3|m\^3|立方|^(?!.*(電|でんき|wh)).*(ガス|水道|灯油|\bgas\b|water)"),
        (Role.OTHER, r"co2|排出|気温|温度|湿度|℃|°|%|ポイント|充電|放電|自家消費|無効|kvar|\btemp|桁|digit"),
        (
            Role.UNIT,
            r"^(.*(積算|電力量|energy|cumulative)[ の]?)?(単位|unit)( ?[(\[].*| k?wh)?$|^unit (for|of) ",
        ),
        (Role.METER_BEFORE, rf"(前回|前月|先月|previous|開始).*({_METER}|reading)"),
        (
            Role.OTHER,
            r"前年|昨年|去年|前月|先月|前日|前回|平均|予[測想報]|目標|比|増減|差(?![引分])|最[大小高低]|[当あ]たり",
        ),
        (
            Role.OTHER,
            r"average|\b(avg|mean|max|(?<!\d )min)\b|forecast|\bprev|last (year|month)|target|他の|似た",
        ),
        (
            Role.MULTIPLIER,
            r"乗率|倍率|係数|multiplier|coefficient|\bcoeff?\b|^(scale|(scal(e|ing) )?factor)$",
        ),
        (Role.DAYS, r"日数|\bdays\b"),
        (Role.METER, rf"{_METER}|^(current )?reading(?! da)"),
        (Role.YEN, rf"^(?!.*({_ENERGY}|使用量)).*(料金|請求|電気代|額|賦課金|税|charge|\bbill)"),
        (Role.POWER, rf"^(?!.*{_ENERGY}).*((?<![a-z])k?w(?![a-z])|デマンド|瞬時)"),
        (
            Role.OTHER,
            rf"^(?!.*({_ENERGY}|使用量)).*({_IDENTIFIER}|契約|容量|件数|フラグ|曜)",
        ),
        (Role.SPLIT, rf"^(?!.*(合計|total)).*({_SPLIT}|^day (kwh|usage|\())"),
        (Role.BOUGHT, _BOUGHT),
        (
            Role.USAGE,
            rf"使用量|使用電|使用実績|電力量|電気量|利用量|消費|需要量|usage|consum|energy|{_ENERGY}",
        ),
        (Role.TOTAL, r"合計|総計|^[日月小]?計$|total|\bsum\b"),
    )
]
# Labels stand among plan names and addresses, so only the whole cell counts.
_TAIL = r"(ed|ion|流|発電)?(の?ご?使用|電力)?(量|料金)?(実績|データ)? ?(\(.{1,6}\))?"
_LABELS = [
    (role, re.compile(rf"[\[【■●<]?({pattern}){_TAIL}[\]】>]?"))
    for role, pattern in (
        (Role.SOLD, _SOLD),
        (Role.GAS, r"(都市|lp)?ガス(一般)?|水道|gas|water|m3"),
        (Role.YEN, r"(電気|ご?請求)?(料金|金額)|請求額|電気代|円|yen|cost"),
        (
            Role.OTHER,
            r"(前年|昨年|去年)(度|同月|同日)?|前月|予測値?|目標値?|.?平均値?|最[大小]値?|気温|average|累計",
        ),
        (Role.TOTAL, r".{0,4}合計|[総小日月年]?計|(sub|grand )?total|sum"),
        (Role.SPLIT, rf"(オフ|off.?|深|第)?({_SPLIT}|day)(間|時間|タイム|階)?帯?"),
        (
            Role.USAGE,
            r"買電|購入|順潮|[正順]方向|消費|電気|電力|でんき|ご?使用|usage|import|forward|electricity",
        ),
    )
]
_UNIT = re.compile(r"(?<![a-z])([km]?)wh(?![a-z])")
_UNIT_ONLY = re.compile(r"[(\[]?(単位:?)?([km]?wh?|円|m3|日|%|°c|kg|yen|jpy|unit|-*|[ymdh/:-]{4,})[)\]]?")
_SCALES = {"k": Decimal(1), "": WATT_HOUR, "m": Decimal(1000)}
_ELECTRICITY = re.compile(rf"電気|電力|電灯|でんき|electric|{_ENERGY}")
_NEEDLESS_SPACE = re.compile(r"(?<=[ぁ-龥]) (?=[ぁ-龥])|(?<=k)[ ・](?=wh)|(?<=kw)[ ・·/](?=h(?![a-z]))")
_OTHER_SPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"(?<![\d.])0[ p](0{0,3}1) ?(?=kwh)", r"0.\1"),  # From 0_1kwh.
        (r"\b(deci|tenths?( of)?( a)?) ?kwh|(10\^|1e)-1 ?kwh", "0.1kwh"),
        (r"\b(centi|hundredths?( of)?( a)?) ?kwh|(10\^|1e)-2 ?kwh", "0.01kwh"),
    )
]
_STEP = re.compile(
    r"(?<![\d.])(?P<times>0\.0{0,3}1)(?!\d)|(?:(?<![\d/])1|wh) ?/ ?(?P<over>10{1,3})(?!\d)"
    r"|[(\[:x×*] ?(?P<round>10{1,3}) ?(?=k?wh(単位)?([)\]]|$))"
)
_TOTALS = re.compile(r"計|平均|最[大小]|total|average|sum")


def key(text: str) -> str:
    """Lower case, with `usageKwh` and `usage_kwh` as two words."""
    text = re.sub(r"(?<=[a-z][a-jl-z])(?=k?[A-Z])", " ", normalise(text[:200]))
    return _NEEDLESS_SPACE.sub("", " ".join(text.casefold().replace("_", " ").split()))


def heading_role(heading: str) -> Role:
    return next((role for role, pattern in _HEADINGS if pattern.search(heading)), Role.UNKNOWN)


def label_role(label: str) -> Role:
    return next((role for role, pattern in _LABELS if pattern.fullmatch(label)), Role.UNKNOWN)


def title_role(titles: list[str]) -> Role:
    """What the titles say the table is about, where that is something other than electricity used."""
    for title in titles:
        if (role := label_role(title)) in (Role.SOLD, Role.GAS, Role.YEN):
            return role
    text = " ".join(title for title in titles if "単位" in title or not title.startswith(("※", "*", "注")))
    if re.search(r"単位 ?:? ?[(\[]?円", text) and not _UNIT.search(text):
        return Role.YEN
    if re.search(r"単位 ?:? ?[(\[]?k?w(?!h)", text) and not _UNIT.search(text):
        return Role.POWER
    if re.search(r"(売電|発電)(電力)?(量|実績)", text) and not re.search(r"使用|買電|消費|含|除", text):
        return Role.SOLD
    if re.search(r"(ガス|水道)の?(ご?使用|料金|検針)|m3|gas usage", text) and not names_electricity(text):
        return Role.GAS
    return Role.UNKNOWN


def scale_to_kwh(text: str) -> Decimal | None:
    found = _UNIT.search(text)
    return _SCALES[found[1]] if found else None


def step_in_heading(heading: str) -> Decimal | None:
    """The kWh in one count, from "(0.1kWh)", "×0.01", "1/10kWh" or "(100Wh)"."""
    for pattern, plain in _OTHER_SPELLINGS:
        heading = pattern.sub(plain, heading)
    if not (found := _STEP.search(heading)):
        return None
    size = scale_to_kwh(heading) or Decimal(1)
    return size / int(found["over"]) if found["over"] else size * Decimal(found["times"] or found["round"])


def has_unclear_factor(heading: str) -> bool:
    """A heading of "kWh×10" may say that the figures were multiplied, or that they have to be."""
    return bool(re.search(r"wh[)\]]? ?[x×*] ?10{1,3}(?![\d.])", heading))


def step_in_title(titles: str) -> Decimal | None:
    found = re.search(r"(?:単位|\bunit)[:は ]{0,3}[(\[]?[x×]?([01][\d./]* ?k?wh)", titles)
    return step_in_heading(f"({found[1]})") if found else None


def sensor_role(name: str) -> Role:
    """Sensors count other things too, such as a battery's charge or the time since a restart."""
    if re.search(r"import|from ?grid|purchase|bought", name):  # A solar inverter meters the grid too.
        name = re.sub(r"solar\w*|\bpv\b", "", name)
    return Role.OTHER if re.search(r"battery|uptime|volt|humid", name) else heading_role(name)


def names_bought(text: str) -> bool:
    return bool(re.search(rf"{_BOUGHT}|\(正\)", text))


def names_band(text: str) -> bool:
    return bool(re.search(rf"{_SPLIT}|tariff ?\d|\bday\b", text))


def names_identifier(text: str) -> bool:
    return bool(re.search(_IDENTIFIER, text))


def is_unit(text: str) -> bool:
    return bool(_UNIT_ONLY.fullmatch(text))


def names_electricity(text: str) -> bool:
    return bool(_ELECTRICITY.search(text))


def names_totals(text: str) -> bool:
    return bool(_TOTALS.search(text))
