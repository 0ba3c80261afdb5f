"""What a contract's terms mean, one function a fact.

`name(terms)` is the written form, in the active language. `say_name(terms)` beside it is what staff read
aloud. A call is held in Japanese, so those are not translated messages.
"""

from billing.wording.facts.terms import Fact, Terms

__all__ = ["Fact", "Terms"]
