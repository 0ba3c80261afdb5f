"""Cuts pasted text into lines of a label and its prices, whatever tabs, spaces and breaks it came with."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal

from plans.parsing import normalise, parse_number
from plans.sheets.pricelist import words

_JAPANESE = "[ぁ-んァ-ヶー一-龥]"
_SPELLINGS = {
    r"[〜∼]": "~",
    r"^(?:#+|[-*]) (?=[^\d-]|\d+ ?[ak])": "",
    r"[※*注]\d(?![\d,.])|(?<=\S)※(?=\s|$)|\*\*": "",
    rf"(?<={_JAPANESE}) (?={_JAPANESE})": "",
    "キロワット(?:時|アワー)": "kwh",
    "キロボルトアンペア": "kva",
    "キロワット": "kw",
    "アンペア": "a",
    r"^(?:\(\d\d?\)|\d\d?[.)](?= ?[^\d\s]| \d+ ?[ak])) ?": "",
    r"夏[季期] ?[・/、] ?その他季": "電力量料金",
    # Seasons that are named only by their months.
    r"^([^季夏]*?)(?<!\d)7(?:月(?:1日)?)? ?~ ?9月(?:30日)?(?!.{0,40}[季夏除外])": r"\1夏季",
    r"^([^季]*?(?:夏季[^季]*?)?)10(?:月(?:1日)?)? ?~ ?翌?年?6月(?:30日)?(?!.{0,40}[季夏除外])": r"\1その他季",
    # A PDF's text may have a space inside a figure.
    r"(?<=\d)(?:\. | \.)(?=\d\d(?![\d,.~]| ?[ak]))": ".",
    r"(?<![\d.,])(\d), (?=\d{3}(?:\.\d| ?円))": r"\1,",
    r"(?<=\d)円\.?(\d\d)(?=\s|$)": r"円\1銭",
    r"\+ ?(?:消費)?税": "(税抜)",
    words.BEFORE_TAX: "税抜",
    r"\([^()]*(?:を除く|含み|含む|含ま)[^()]*\)": "",
}
# With a scan's letters for digits and a spreadsheet's exponent, so that these are marked and not cut short.
_FIGURE = r"\d[\d,.olbis]*(?:e[-+]?\d+)?"
_PRICE = (
    r"(?P<before>税抜き?|税別|税込み?)?(?(before)[: ]*)(?P<sign>[-+▲△±])?(?P<mark>[¥\\] ?)?"
    rf"(?P<yen>{_FIGURE})(?P<unit> ?円(?:\s?(?P<sen>\d\d?) ?銭)?| ?銭)?"
    r"(?P<per> ?/ ?(?:1?kwh|1?kva|1?kw|10a|月|契約))?"
    r"(?: ?\((?P<after>税抜|税別|税込)[きみ]?\))?(?P<arrow> ?[→⇒])?"
)
_BROKEN_UNIT = re.compile("|".join(r"\s*".join(unit) for unit in ("キロワット時", "キロボルト", "アンペア")))
# What a narrow cell or a PDF puts on a line of its own, though it belongs to the figure before.
_BREAK_IN_PRICE = re.compile(r"(?<=\d) *\r?\n *(?=円|銭)|(?<=円) *\r?\n *(?=\d\d ?銭|[(（]税[込抜]|[/／])")
_CELL = re.compile(
    rf"(?P<label>{words.LABEL.pattern})|{_PRICE}"
    r"|(?<!\S)(?:(?P<none>[-ー×]|なし|対象外)|(?P<ditto>同左)|(?P<unreadable>#\S+|未定|要\S*|\?+))(?!\S)"
)


@dataclass(frozen=True)
class Price:
    text: str
    # None where it cannot be read.
    yen: Decimal | None = None
    # A dash: nothing is sold there.
    is_none: bool = False
    is_before_tax: bool = False
    # An old price before an arrow, or a difference.
    is_aside: bool = False
    is_bracketed: bool = False
    # Which of the line's tab-separated cells holds it.
    cell: int = 0
    # The kWh printed after it in an area's row: 522円(15kWhまで).
    beside: str = ""


@dataclass
class Line:
    number: int
    printed: str
    label: str
    prices: list[Price] = field(default_factory=list)
    is_note: bool = False


def read_lines(text: str) -> list[Line]:
    lines: list[Line] = []
    for number, (printed, plain) in enumerate(_with_units(_with_tabs(text)), 1):
        for part in re.split(r"(?<=。)|(?=※)", plain):
            for line in _cut(number, printed.strip(), part):
                last = lines[-1] if lines else None
                if last and last.prices and not last.is_note and _goes_on(last, line):
                    last.prices += [] if _is_page_number(plain, last) else line.prices
                elif line.prices or line.label.strip():
                    lines.append(line)
    return lines


def _goes_on(last: Line, line: Line) -> bool:
    """It holds nothing but more prices, perhaps with the same unit."""
    label = line.label.strip(" \t()")
    return not label or (label.startswith("/") and last.label.rstrip().endswith(label))


def _is_page_number(text: str, last: Line) -> bool:
    is_small = re.fullmatch(r"- ?\d{1,3} ?-|[1-9]\d?", text.strip())
    return bool(is_small) and "円" in last.prices[-1].text


def _with_units(lines: list[str]) -> Iterator[tuple[str, str]]:
    """Each line as printed, and plain, with the units that only a heading gives: (A), or 円 and 銭."""
    has_amperes = has_sen = False
    for printed in lines:
        text = _plain(printed)
        if has_amperes:
            text = re.sub(r"^(\D*?)(?<!\S)(15|[1-6]0)(?=\s+[\d,]{3})", r"\1\2a", text)
        if has_sen:
            text = re.sub(r"(?<!\S)([\d,]{1,7})\s(\d\d)(?!\S)", r"\1円\2銭", text)
        has_amperes |= bool(re.search(r"\(a\)|契約a(?![a-z])|a数", text))
        has_sen |= bool(re.search(r"(?<!\S)円\s?銭", text))
        yield printed, text


def _with_tabs(text: str) -> list[str]:
    # Excel quotes a cell that holds a line break.
    text = re.sub(r'(?<![^\t\n])"([^"\t]*)"(?![^\t\r\n])', lambda cell: " ".join(cell[1].split()), text)
    text = _BROKEN_UNIT.sub(lambda unit: "".join(unit[0].split()), text)
    lines = _BREAK_IN_PRICE.sub("", text).splitlines()
    if "\t" not in text and len(re.findall(r'\.\d\d,\d|[^\d\s],["\d]', text)) > 1:
        lines = ["\t".join(next(csv.reader([line]), [])) for line in lines]
    return [re.sub(r"[|｜│;]", "\t", line) for line in lines]


def _plain(printed: str) -> str:
    # Marks that would become digits.
    cells = re.sub("[①-⑳¹²³⁴-⁹]", "", printed).split("\t")
    text = "\t".join(re.sub(r"\s+", " ", normalise(cell)) for cell in cells).casefold()
    for pattern, replacement in _SPELLINGS.items():
        text = re.sub(pattern, replacement, text)
    return text


def _cut(number: int, printed: str, text: str) -> Iterator[Line]:
    """A PDF may run several rows into one line: a label after a price begins the next."""
    is_note = bool(re.match(r"\s*(※|\(?注)", text)) or text.endswith("。")
    line, position = Line(number, printed, "", is_note=is_note), 0
    for found in _CELL.finditer(text):
        if found["label"] or not (price := _price(found, line.prices)):
            continue
        between = text[position : found.start()]
        between = _keep_beside(line, between)
        if line.prices and not is_note and (words.LABEL.search(between) or words.areas_in(between)):
            yield line
            line = Line(number, printed, "")
        line.label += between + (found["per"] or "")
        line.prices.append(price)
        position = found.end()
    line.label += _keep_beside(line, text[position:])
    if not is_note and all(price.is_none for price in line.prices) and not words.LABEL.search(line.label):
        line.prices = line.prices if not line.label.strip() and len(line.prices) == 1 else []
    yield line


def _keep_beside(line: Line, text: str) -> str:
    """In a row that only an area's name begins, kWh belong to the price before them. Returns the rest."""
    is_areas_row = line.prices and words.areas_in(line.label) and not words.LABEL.search(line.label)
    if not (is_areas_row and re.fullmatch(r"\s*\(?(?:最初の)?~?\d+ ?kwh(?:まで)?\)?\s*", text)):
        return text
    line.prices[-1] = replace(line.prices[-1], beside=text)
    return "\t" * text.count("\t")


def _price(found: re.Match[str], earlier: list[Price]) -> Price | None:
    before, after = found.string[: found.start()], found.string[found.end() :]
    cell = before.count("\t")
    if found["ditto"] and earlier:
        return earlier[-1]
    if not found["yen"]:
        return Price(found[0], is_none=bool(found["none"]), cell=cell)
    stands_alone = not before[-1:].strip() and not after[:1].strip() and found["yen"] != "1"
    if not (found["unit"] or found["mark"] or re.search(r"[.,]\d", found["yen"]) or stands_alone):
        return None
    yen = parse_number(found["yen"])
    if yen is not None and found["unit"]:
        yen = yen + Decimal(found["sen"] or 0) / 100 if "円" in found["unit"] else yen / 100
    is_garbled = yen is None or yen >= 10**7 or yen != round(yen, 2) or re.search(r"[a-z.]$", before)
    return Price(
        found[0].strip(),
        None if is_garbled else yen,
        is_before_tax=(found["before"] or found["after"] or "")[:2] in ("税抜", "税別"),
        is_aside=bool(found["sign"] or found["arrow"]),
        is_bracketed=before.rstrip().endswith("("),
        cell=cell,
    )
