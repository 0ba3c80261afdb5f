from billing.query.form import QueryForm

__all__ = ["QueryForm"]
