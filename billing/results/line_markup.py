"""A line of the table as HTML. A template takes several times as long over so many cells, on every edit."""

import re
from html import escape

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from billing.results.cells import Cell
from billing.results.strips import Strip, Strips
from billing.results.table import Line, Table

# Where a long Japanese name breaks well.
_WORD_ENDS = re.compile(r"(?<=でんき)(?=\w)|(?<=\w\w)(?=プラン|サポート|プラス)")


def table_lines(table: Table, lines: list[Line]) -> SafeString:
    """Every text is escaped here, or in the function that is given it."""
    query, pick_label, quote_label = map(
        escape, (table.form.query_string, _("Put side by side"), _("Type prices"))
    )
    rows = []
    for line in lines:
        slug, address = escape(line.row.slug), f"{escape(line.row.details_url)}?{query}"
        difference = escape(line.difference.text or "—").replace("は", "は<wbr>")
        if line.asks_for_prices:
            difference = f'<a href="{address}#quote-{slug}" data-line="quote">{quote_label}</a>'
        rows.append(
            f'<tr id="plan-{slug}" class="line{" advised" * line.is_advised}">'
            f'<td class="pick"><input type="checkbox" form="query" name="pick" value="{slug}" '
            f'id="pick-{slug}" '
            f'aria-label="{pick_label}: {escape(line.row.title)}"{" checked" * line.is_picked}></td>'
            f'<th scope="row" class="name"><a id="open-{slug}" href="{address}" data-line>{_name(line)}</a>'
            f"<small>{_marks(line)}</small></th>"
            f"{''.join(_cell(column, cell) for column, cell in line.cells)}"
            f'<td class="difference {line.difference.look}">{difference}</td>'
            f"{_strip(table.strips, line.strip)}</tr>"
        )
    return mark_safe("\n".join(rows))


def breakable(name: str) -> SafeString:
    return mark_safe(_WORD_ENDS.sub("<wbr>", escape(name)))


def _name(line: Line) -> str:
    name = breakable(line.name)
    return f"<i>{line.rank}</i> {name}" if line.rank else name


def _marks(line: Line) -> str:
    tags = (f"<b>{escape(tag)}</b>" for tag in line.tags)
    warnings = (f'<em class="warn">{escape(warning)}</em>' for warning in line.warnings)
    return " ".join([f"<span>{escape(line.seller)}</span>" * bool(line.seller), *tags, *warnings])


def _cell(column: str, cell: Cell) -> str:
    remark = f"<small>{escape(cell.remark)}</small>" if cell.remark else ""
    return f'<td class="{column} {cell.look}">{escape(cell.text)}{remark}</td>'


def _strip(strips: Strips, strip: Strip) -> str:
    drawing = (
        f'<svg viewBox="{strips.view_box}" preserveAspectRatio="none" aria-hidden="true">'
        f'<path d="{strip.path}"/><path class="now" d="M{strips.marker} 0V99"/></svg>'
    )
    return f'<td class="strip {strip.look}">{drawing if strip.path else ""}{escape(strip.caption)}</td>'
