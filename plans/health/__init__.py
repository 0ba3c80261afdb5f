"""What is missing or stale in the catalogue, and where an admin mends it."""

from plans.health import clauses, gaps, routine, stale
from plans.health.finding import Finding, OnSale

__all__ = ["Finding", "findings"]


def findings() -> list[Finding]:
    """Those that affect the most plans come first."""
    on_sale = OnSale()
    found = [
        *routine.findings(on_sale),
        *gaps.findings(on_sale),
        *clauses.findings(on_sale),
        *stale.findings(on_sale),
    ]
    return sorted(found, key=lambda finding: (-finding.plans, not finding.is_overdue))
