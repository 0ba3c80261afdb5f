from plans.admin import history, market, rates, sellers, terms, users

__all__ = ["history", "market", "rates", "sellers", "terms", "users"]
