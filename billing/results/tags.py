"""Controls and long tables, written here because a template is slow over each option or cell."""

import re
from collections.abc import Sequence
from html import escape

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext

from billing.query import tier_boxes
from billing.query.fields import FlagField
from billing.query.page_form import CONTRACT_NAMES, PageForm
from billing.query.tier_boxes import TierRow
from billing.results import charts
from billing.results.bars import UsageBar
from billing.results.line_markup import breakable, table_lines
from billing.wording import labels
from plans import tables

USUAL_TIERS = 3
# The three questions are redrawn with their messages, and the rest of these have no control.
_WITHOUT_OWN_MESSAGE = {
    "area",
    "postal_code",
    "contract",
    "size",
    "kwh",
    "kwh_month",
    "plan",
    "detail",
    *CONTRACT_NAMES,
}

register = template.Library()
register.filter(charts.exit_calendar)
register.filter(breakable)
register.simple_tag(table_lines)


@register.simple_tag
def field(form: PageForm, name: str, label: str = "", placeholder: str = "") -> SafeString:
    """A label, its control, its help and its message."""
    spec = form.fields[name]
    shape = (
        '<div class="field check">{control}{label}{help}{message}</div>'
        if isinstance(spec, FlagField)
        else '<div class="field">{label}{control}{help}{message}</div>'
    )
    return format_html(
        shape,
        label=format_html('<label for="id_{}">{}</label>', name, label or spec.label),
        control=control(form, name, placeholder),
        help=format_html('<p class="help" id="help-{}">{}</p>', name, text)
        if (text := str(spec.help_text))
        else "",
        message=message(form, name),
    )


@register.simple_tag
def message(form: PageForm, name: str) -> SafeString:
    problem = escape(form.problem(name)) if name in form.errors else ""
    return mark_safe(f'<p class="error" id="error-{name}" hx-swap-oob="innerHTML">{problem}</p>')


@register.simple_tag
def other_messages(form: PageForm) -> SafeString:
    """For an update, which does not draw the controls again."""
    return mark_safe("".join(message(form, name) for name in form.fields if name not in _WITHOUT_OWN_MESSAGE))


@register.simple_tag
def usage_bar(bar: UsageBar) -> SafeString:
    return format_html(
        '<span class="bar {}" id="bar-{}" hx-swap-oob="true" data-placeholder="{}">'
        '<svg aria-hidden="true"><rect x="1" y="1" width="{}%" height="12" rx="2"/></svg>'
        "<span>{}</span></span>",
        *(bar.mark, bar.field, bar.placeholder, bar.percent, bar.remark),
    )


@register.simple_tag
def tier_field(form: PageForm, name: str) -> SafeString:
    first_box = f'id="id_{name}" aria-describedby="error-{name}"' + ' aria-invalid="true"' * bool(
        form.problem(name)
    )
    return _price_list(name, form.tier_rows(name), first_box, message(form, name))


@register.simple_tag
def quote_tiers(form: PageForm, is_quoted: bool) -> SafeString:
    return _price_list("offer_energy", form.tier_rows("offer_energy") if is_quoted else [], "required", "")


def _price_list(name: str, rows: list[TierRow], first_box: str, problem: str) -> SafeString:
    """Three tiers are in view, and the rest fold. `first_box` is attributes for the first price."""
    tier_label, unit = escape(gettext("Tier %s")), escape(gettext("¥/kWh"))
    up_to, price = escape(gettext("kWh at most")), escape(gettext("Unit price"))
    lines = []
    for tier, row in enumerate([*rows, *[TierRow()] * (tier_boxes.MOST_TIERS - len(rows))], 1):
        names, label = tier_boxes.box_names(name, tier), tier_label % tier
        lines.append(
            f'<div><span>{label}</span><input type="text" inputmode="numeric" name="{names.up_to}" '
            f'value="{escape(row.up_to)}" aria-label="{label}: {up_to}"><span>{up_to}</span>'
            f'<input type="text" inputmode="decimal" name="{names.price}" value="{escape(row.price)}" '
            f'aria-label="{label}: {price}" {first_box if tier == 1 else ""}><span>{unit}</span></div>'
        )
    return format_html(
        '<fieldset class="tiers"><legend class="label">{legend}</legend><p class="help">{help}</p>{usual}'
        '<details class="more"{open}><summary>{more}</summary>{further}</details>{problem}</fieldset>',
        legend=gettext("Energy charge"),
        help=gettext("Copy the price list from the top. Leave the last tier's kWh blank."),
        usual=mark_safe("".join(lines[:USUAL_TIERS])),
        open=" open" * any(map(any, rows[USUAL_TIERS:])),
        more=gettext("More tiers"),
        further=mark_safe("".join(lines[USUAL_TIERS:])),
        problem=problem,
    )


@register.simple_tag
def control(form: PageForm, name: str, placeholder: str = "") -> SafeString:
    spec, value = form.fields[name], form.shown(name)
    described_by = f"error-{name}" + f" help-{name}" * bool(spec.help_text)
    common = format_html('id="id_{0}" name="{0}" form="query" aria-describedby="{1}"', name, described_by)
    if form.problem(name):
        common += mark_safe(' aria-invalid="true"')
    if isinstance(spec, FlagField):
        checked = " checked" if form.cleaned_data.get(name) else ""
        return format_html('<input type="checkbox" {} value="1"{}>', common, checked)
    choices = form.choices(name)
    if choices is None:
        mode = spec.widget.attrs["inputmode"]
        shape = '<input type="text" {} value="{}" inputmode="{}" placeholder="{}">'
        return format_html(shape, common, value, mode, placeholder)
    # A value that is not on the list stays in view beside its message.
    options = "".join(
        f'<option value="{escape(key)}"{" selected" * (key == value)}>{escape(str(text))}</option>'
        for key, text in (choices if value in choices else {value: value, **choices}).items()
    )
    return format_html("<select {}>{}</select>", common, mark_safe(options))


@register.simple_tag
def upload_limits() -> str:
    limits = {
        "file": tables.MAX_FILE_BYTES // tables.MEGABYTE,
        "unpacked": tables.MAX_UNPACKED_BYTES // tables.MEGABYTE,
        "rows": labels.number(tables.MAX_ROWS),
    }
    return (
        gettext("Up to %(file)s MB a file; in all, %(rows)s rows and %(unpacked)s MB of unpacked workbooks.")
        % limits
    )


@register.filter
def whole_names(text: str) -> SafeString:
    """A line does not break inside a quoted name that fits on one."""
    return mark_safe(re.sub("「[^」]+」", r'<span class="whole">\g<0></span>', escape(text)))


@register.filter
def table_rows(table: Sequence[tuple[str, Sequence[int | None]]]) -> SafeString:
    unknown = escape(labels.yen(None))
    return mark_safe(
        "".join(
            f'<tr><th scope="row">{escape(heading)}</th>'
            + "".join(
                f"<td>{unknown if amount is None else labels.number(amount)}</td>" for amount in amounts
            )
            + "</tr>"
            for heading, amounts in table
        )
    )
