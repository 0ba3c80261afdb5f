from plans.admin import figures, history, rates, sellers, terms, users

__all__ = ["figures", "history", "rates", "sellers", "terms", "users"]
