"""Controls and long tables, written here because a template is slow over each option or cell."""

from collections.abc import Sequence
from html import escape

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext

from billing.query.fields import FlagField
from billing.query.page_form import PageForm
from billing.results import charts
from billing.wording import labels
from plans import tables

register = template.Library()
register.filter(charts.exit_calendar)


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
    return format_html(
        '<p class="error" id="error-{}" hx-swap-oob="innerHTML">{}</p>', name, form.problem(name)
    )


@register.simple_tag
def control(form: PageForm, name: str, placeholder: str = "") -> SafeString:
    spec, value = form.fields[name], form.shown(name)
    described_by = f"error-{name}" + f" help-{name}" * bool(spec.help_text)
    common = format_html('id="id_{0}" name="{0}" aria-describedby="{1}"', name, described_by)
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
