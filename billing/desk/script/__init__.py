"""What staff read aloud. A call is held in Japanese, so these sentences are not translated messages."""

from billing.desk.script.live import Caller, leaving, opening, refusal, spoken
from billing.desk.script.pages import Page, script

__all__ = ["Caller", "Page", "leaving", "opening", "refusal", "script", "spoken"]
