"""Each line of each bill, with the sum that gave it."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.engine import Cost, capacity, market, rates
from billing.engine.codes import DiscountKind, MarketMethod
from billing.engine.figures import Figure
from billing.engine.ledger import Ledger
from billing.engine.stay import Stay
from billing.engine.terms import Discount
from billing.engine.workings import Basic, BySize, Discounted, Energy, Fuel, Market, PerKwh, PutOff, TopUp
from billing.wording import labels


class BillLine(NamedTuple):
    label: str
    amount: Decimal
    working: str


class Bill(NamedTuple):
    month: int
    kwh: int
    total: int
    lines: list[BillLine]


def bills(stay: Stay, cost: Cost) -> Iterator[Bill]:
    if ledger := cost.ledger:
        for position, month in enumerate(stay.months):
            lines = [
                BillLine(str(labels.LINES[name]), amount, _working(stay, cost, ledger, name, position))
                for name, amount in ledger.lines(position).items()
            ]
            if dropped := ledger.bills[position] - sum(line.amount for line in lines):
                lines.append(BillLine(_("Cut to the yen"), Decimal(dropped), ""))
            yield Bill(month, stay.kwh[position], ledger.bills[position], lines)


def _price(amount: Decimal) -> str:
    return labels.number(labels.exact(amount))


def _working(stay: Stay, cost: Cost, ledger: Ledger, name: str, position: int) -> str:
    charge = ledger.deferral.put_off if name == "deferred" and ledger.deferral else ledger.charges.get(name)
    match charge.workings[position] if charge else None:
        case Basic(table=table, in_use=in_use):
            size, working = stay.query.size, labels.contract(stay.query)
            if size and table.per_unit:
                working = f"{_price(table.per_unit)} × {working}"
                working += f" + {_price(table.per_contract)}" if table.per_contract else ""
            if size is None:
                return _("Minimum charge, for the first %s kWh") % labels.number(table.block)
            return working if in_use else _("%s, halved for no usage") % working
        case Energy() as used:
            parts = rates.energy_parts(used.table, used.kwh, used.summer_kwh)
            return " + ".join(f"{_price(price)} × {kwh:,}kWh" for kwh, price in parts if kwh)
        case Fuel(unit=unit, kwh=kwh, block=block):
            working = f"{_price(unit.per_kwh)} × {max(kwh - block, 0):,}kWh"
            return f"{_price(unit.per_block)} + {working}" if block and unit.per_block else working
        case Market(kwh=kwh, jepx=jepx, tax=tax, coefficient=coefficient) as used:
            method = cost.retailer.market_method
            price = market.compared_price(method, jepx.value, coefficient.value, tax.value)
            threshold = used.charge_above if price > used.charge_above.value else used.refund_below
            compared, taxed = f"JEPX {jepx.value} × {coefficient.value.normalize():f}", _taxed(tax)
            if method == MarketMethod.TAXED_PRICE:
                compared, taxed = f"{compared}{taxed} → {price}", ""
            return f"({compared} − {_price(threshold.value)}) × {kwh:,}kWh{taxed}"
        case BySize(rate=rate, tax=tax):
            per_kw = f" × {capacity.billed_units(stay.query).normalize():f}kW" if stay.query.size else ""
            return f"{_price(rate.value)}{per_kw}{_taxed(tax)}"
        case TopUp(table=table, charged=charged) if table.minimum_monthly:
            return f"{_price(table.minimum_monthly)} − {_price(charged)}"
        case Discounted(taken_off=taken_off):
            return " + ".join(
                _discount(each, amount, stay.kwh[position]) for each, amount in taken_off.items()
            )
        case PerKwh() as used:
            return f"{'−' * (name == 'subsidy')}{_price(used.unit)} × {used.kwh:,}kWh"
        case PutOff(kwh=kwh, jepx=jepx, threshold=threshold, tax=tax):
            return f"−(JEPX {jepx.value} − {_price(threshold.value)}) × {kwh:,}kWh{_taxed(tax)}"
        case None if name == "deferral_fee" and cost.contract.deferral:
            return f"{cost.contract.deferral.fee_percent.normalize():f}%"
        case None if name == "add_on":
            paid = (
                each
                for each in cost.contract.add_ons
                if each.monthly_fee and stay.months[position] > cost.contract.start + each.free_bills
            )
            return labels.listing([add_on.name for add_on in paid])
    return ""


def _discount(discount: Discount, amount: Decimal, kwh: int) -> str:
    percent = f"{discount.amount.normalize():f}%"
    formula = {
        DiscountKind.BASIC: f"{labels.LINES['basic']} × {percent} = ",
        DiscountKind.PERCENT: f"({labels.LINES['basic']} + {labels.LINES['energy']}) × {percent} = ",
        DiscountKind.PER_KWH: f"{_price(discount.amount)} × {kwh:,}kWh = ",
    }
    return f"{discount.name}: {formula.get(discount.kind, '')}{_price(amount)}"


def _taxed(tax: Figure) -> str:
    return f" × {tax.value.normalize():f}"
