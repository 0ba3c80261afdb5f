"""The benchmark's queries and its invented prices."""

import csv
import io
import random

from django.db import transaction

from plans.models import Plan, Retailer
from plans.sheets.importing import import_files

SIZE_KVA = 10
# Later than every real row, so that the invented ones are in force for every bill of these queries.
INVENTED_FROM = "2027-01"
_RATE_COLUMNS = (
    "plan,area,contract,from_bill,label,basic_10a,basic_15a,basic_20a,basic_30a,basic_40a,basic_50a,"
    "basic_60a,basic_per_unit,basic_per_contract,minimum_charge,minimum_kwh,tier1_to,tier1,tier2_to,tier2,"
    "tier3,summer,status,as_of,source"
)
_PARAMETER_COLUMNS = "retailer,area,name,from_bill,value,status,as_of,source"
_PARAMETERS = {
    "fuel_coefficient": "0.5",
    "market_coefficient": "1.2",
    "market_refund_below": "6",
    "market_charge_above": "10",
    "deferral_threshold": "15",
    "capacity_per_kw": "123.45",
}
_TERMS = ("upfront_fees", "cancellation_rules", "discounts", "deferrals", "add_ons")


def largest_queries(count):
    """The largest comparison, with another size, start, scenario and twelve usages each time."""
    chance = random.Random(count)
    return [
        {
            "area": "tokyo",
            "customer": "corporation",
            "contract": "kva",
            "long_term": 1,
            "months": 120,
            "size": chance.randint(6, 49),
            "kwh": ",".join(str(chance.randint(200, 3000)) for _ in range(12)),
            "start": f"2027-{chance.randint(1, 12):02}",
            "scenario": chance.choice(["recent", "latest", "calm", "crisis"]),
        }
        for _ in range(count)
    ]


def rate_sheet(basic=None):
    """A three-tier Tokyo kVA table of its own for each lighting plan."""
    chance = random.Random(0)

    def price(low, high):
        return f"{chance.uniform(low, high):.2f}"

    rows = [
        {"plan": plan.slug, "contract": "kva", "basic_per_unit": basic or price(280, 420)}
        | {"tier1_to": 120, "tier2_to": 300}
        | {"tier1": price(26, 32), "tier2": price(33, 38), "tier3": price(38, 43)}
        for plan in Plan.objects.filter(retailer__areas__slug="tokyo").exclude(supply="power").order_by("pk")
    ]
    return _sheet(_RATE_COLUMNS, rows)


def parameter_sheet(paper_fee=220):
    """Every figure that a Tokyo bill can need, so that no line is left out."""
    rows = [
        {"retailer": retailer.slug, "name": name, "value": value}
        for retailer in Retailer.objects.filter(areas__slug="tokyo")
        for name, value in (
            (_PARAMETERS if retailer.has_fuel_coefficient else {}) | {"paper_fee": paper_fee}
        ).items()
    ]
    return _sheet(_PARAMETER_COLUMNS, rows)


def _sheet(columns, rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, columns.split(","))
    writer.writeheader()
    common = {"area": "tokyo", "from_bill": INVENTED_FROM, "status": "confirmed", "source": "invented"}
    writer.writerows(common | row for row in rows)
    return text.getvalue().encode()


def price_every_plan():
    report = import_files([("rates.csv", rate_sheet()), ("parameters.csv", parameter_sheet())])
    if report.faults:
        raise AssertionError(report.faults[0])


@transaction.atomic
def multiply_plans(times):
    for plan in list(Plan.objects.prefetch_related(*_TERMS)):
        terms = [term for kind in _TERMS for term in getattr(plan, kind).all()]
        slug, name = plan.slug, plan.name
        for copy in range(1, times):
            _save_anew(plan, slug=f"{slug}-copy-{copy}", name=f"{name} {copy}", baseline_for=None)
            for term in terms:
                _save_anew(term, plan=plan)


def _save_anew(row, **changes):
    for name, value in {"pk": None, **changes}.items():
        setattr(row, name, value)
    row._state.adding = True
    row.save()
