"""What each release stored, in a folder named after its commit. The files never change."""

_HOME = "area=tokyo&size=30&kwh=260&start=2027-01&months=12"
_SHOP = "area=tokyo&contract=kva&size=10&kwh=800&start=2027-01&months=50&customer=corporation&long_term=1"
_OFFER = "offer_basic=800&offer_energy=27&offer_adjustment=1"
# Each shows one of the admin's edits.
QUERIES = [
    f"{_HOME}&plan=regulated-tokyo",
    f"{_HOME}&plan=ecotoku-simple",
    f"{_HOME}&plan=ecotoku-start",
    f"{_HOME}&plan=otoku-simple",
    f"{_HOME}&long_term=1&plan=epark-standard&offer_plan=epark-standard&{_OFFER}",
    f"{_SHOP}&plan=epark-double&offer_plan=epark-double&{_OFFER}",
    f"{_SHOP}&plan=chiiki-business-f&offer_plan=chiiki-business-f&{_OFFER}",
]


def figures(client, query):
    slug = query.partition("&plan=")[2].partition("&")[0]
    (plan,) = (
        plan for plan in client.get(f"/api/v1/compare?{query}").json()["plans"] if plan["slug"] == slug
    )
    return {name: plan[name] for name in ("upfront", "bills_total", "discount", "clawback", "total")}
