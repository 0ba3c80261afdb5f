"""A comparison as a CSV file that Japanese Excel opens as it is."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator
from itertools import repeat

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.engine.codes import Basis
from billing.results.listing import Results
from billing.wording import labels, notices


def csv_response(rows: Iterable[Iterable[object]], filename: str) -> HttpResponse:
    text = io.StringIO()
    csv.writer(text).writerows(
        [_as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    # Without the byte-order mark, Excel reads the file as Shift_JIS.
    return HttpResponse(
        codecs.BOM_UTF8 + text.getvalue().encode(),
        content_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": content_disposition_header(True, filename)},
    )


def _as_text(cell: str) -> str:
    return "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@", "＝", "＋", "－", "＠")) else cell


def comparison_rows(results: Results) -> Iterator[list[object]]:
    """One line for each listed plan, with every bill. New columns go at the end."""
    comparison, unknown = results.comparison, labels.yen(None)
    stay, query = comparison.stay, comparison.query
    conditions = f"{results.form.conditions} / {labels.name(stay.scenario)}"
    yield [
        *(_("Rank"), _("Plan"), _("Retailer"), _("Unit prices"), _("Monthly average"), _("Upfront fee")),
        *(_("All bills"), _("Long-term discount"), _("Clawback"), _("Cancellation cost")),
        *(
            pgettext("CSV column", "Current plan's exit fee"),
            _("Total"),
            _("Saving on the baseline"),
            _("Market adjustment on top"),
        ),
        *(_("Remarks"), _("Conditions")),
        *(_("Bill of %s") % labels.month(month) for month in stay.months),
        *(_("Saving on the bills alone"), _("Condition"), _("Verdict")),
    ]
    verdict, advised = results.answer.advice.message, results.answer.advised_slug
    bases = {
        Basis.PUBLISHED: _("Published"),
        Basis.ENTERED: _("As you typed it"),
        Basis.ESTIMATED: _("Estimated from your bills"),
        Basis.REFERENCE: _("Stand-in"),
        Basis.NONE: unknown,
    }
    for result in (result for row in results.rows for result in row.results):
        cost, plan = result.cost, result.plan
        figures = [cost.average_bill, cost.upfront, cost.bills_total, cost.discount, cost.clawback]
        figures += [cost.cancellation, cost.switching, cost.total]
        exposure = cost.market_exposure if cost.basis == Basis.REFERENCE else ""
        said = notices.cost_notices(comparison, cost) + notices.plan_notices(plan)
        said += notices.add_on_notices(plan, query)
        yield [
            *(result.rank, labels.plan_title(result), plan.retailer.name, bases[cost.basis]),
            *(unknown if figure is None else figure for figure in figures),
            *(result.saving, unknown if exposure is None else exposure),
            *(" / ".join(notice.message for notice in said), conditions),
            *(cost.bills or repeat(unknown, query.months)),
            *(result.bills_saving, labels.note(plan.condition), verdict * (plan.slug == advised)),
        ]
