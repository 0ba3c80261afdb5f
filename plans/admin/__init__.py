from plans.admin import clauses, history, market, rates, sellers, terms, users

__all__ = ["clauses", "history", "market", "rates", "sellers", "terms", "users"]
