"""What the method page takes from the data: the assumed terms, and how far the figures reach."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from plans import models
from plans.formatting import month_name, number, yen
from plans.models import Plan, Retailer, Sourced


@dataclass
class Assumption:
    label: str
    note: str
    plans: list[Plan] = field(default_factory=list)


def assumptions() -> list[tuple[Retailer, list[Assumption]]]:
    """Each retailer's assumed terms, told once for all the plans that share them."""
    found: dict[Retailer, dict[tuple[str, str], Assumption]] = {row: {} for row in Retailer.objects.all()}
    for model in (
        models.UpfrontFee,
        models.CancellationRule,
        models.Discount,
        models.AddOn,
        models.Deferral,
    ):
        for term in model.objects.filter(assumed=True).select_related("plan__retailer"):
            key = (str(model._meta.verbose_name), term.local_note)
            assumption = found[term.plan.retailer].setdefault(key, Assumption(*key))
            if term.plan not in assumption.plans:
                assumption.plans.append(term.plan)
    return [(retailer, list(terms.values())) for retailer, terms in found.items() if terms or retailer.note]


def figures(bill: str) -> list[tuple[str, str, Sourced | None]]:
    """How far each shared series reaches, with the row that shows it."""
    jepx = models.JepxPrice.objects.order_by("month").last()
    fuel = models.FuelPrice.objects.last()
    levy = models.Levy.objects.filter(from_bill__lte=bill).last()
    subsidy = models.Subsidy.objects.last()
    tax = models.TaxRate.objects.filter(from_bill__lte=bill).last()
    recorded = _("On record to %(month)s.")
    billed = _("Known up to the bill of %(month)s.")
    since = _("%(figure)s, from the bill of %(month)s.")

    def told(text: str, month: str, figure: str = "") -> str:
        return text % {"month": month_name(month), "figure": figure}

    return [
        (_("Wholesale market price"), told(recorded, jepx.month) if jepx else "", jepx),
        (_("Fuel import prices"), told(billed, fuel.bill_month) if fuel else "", fuel),
        (
            _("Renewable levy per kWh"),
            told(since, levy.from_bill, yen(levy.levy_per_kwh)) if levy else "",
            levy,
        ),
        (_("The government’s subsidy"), told(billed, subsidy.bill_month) if subsidy else "", subsidy),
        (_("Consumption tax"), told(since, tax.from_bill, f"{number(tax.percent)}%") if tax else "", tax),
    ]
