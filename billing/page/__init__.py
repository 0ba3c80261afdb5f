"""The simulator page: its form, and a comparison arranged for reading."""

from billing.page.form import PageForm
from billing.page.results import Results

__all__ = ["PageForm", "Results"]
