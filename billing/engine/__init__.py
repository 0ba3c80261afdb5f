"""The billing rules as pure functions: `compare(catalogue, query)` prices every plan.

A function that applies a rule names first the heading of docs/calculation.md under which it stands.
"""

from billing.engine.catalogue import Catalogue
from billing.engine.comparison import Comparison, PlanResult, compare
from billing.engine.cost import Cost
from billing.engine.query import PaidBill, Query, TypedPrices

__all__ = ["Catalogue", "Comparison", "Cost", "PaidBill", "PlanResult", "Query", "TypedPrices", "compare"]
