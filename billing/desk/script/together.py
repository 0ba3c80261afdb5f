"""Several contracts in one call: what they share is said once, and the rest under each one's name."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from billing.desk.offer import Offer
from billing.engine.codes import ContractKind

Words = Callable[[Offer], Iterable[str]]


class Run(NamedTuple):
    text: str
    # Blank where it holds for all the contracts.
    names: str = ""
    # An amount, which is owed for every contract even where it is told once.
    is_each: bool = False


# Plain text is about the call as a whole.
Line = Run | str


def names(offers: Sequence[Offer]) -> list[str]:
    """電灯 and 動力, numbered where a call has two of a kind."""
    kinds = ["動力" if offer.query.contract == ContractKind.KW else "電灯" for offer in offers]
    counts = Counter(kinds)
    return [kind if counts[kind] == 1 else f"{at}件目の{kind}" for at, kind in enumerate(kinds, 1)]


def runs(offers: Sequence[Offer], parts: Words, *, each: bool = False) -> list[Run]:
    """The parts that all share come first, then those of each contract."""
    owners: dict[str, list[str]] = {}
    for name, offer in zip(names(offers), offers, strict=True):
        for part in dict.fromkeys(filter(None, parts(offer))):
            owners.setdefault(part, []).append(name)
    whose = {part: "と".join(who) if len(who) < len(offers) else "" for part, who in owners.items()}
    in_order = sorted(whose, key=lambda part: bool(whose[part]))
    is_each = each and len(offers) > 1
    return [Run("".join(same), who, is_each) for who, same in groupby(in_order, whose.__getitem__)]


def paragraph(offers: Sequence[Offer], words: Words, *, each: bool = False) -> list[Run]:
    """For words that make sense only as a whole."""
    return runs(offers, lambda offer: ["".join(words(offer))], each=each)


def aloud(lines: Iterable[Line]) -> Iterator[str]:
    """A listener sees no layout, so each change of contract is said, and so is the return to all of them."""
    was_named = False
    for is_named, block in groupby(
        filter(None, lines), lambda line: isinstance(line, Run) and bool(line.names)
    ):
        by_name: dict[str, str] = {}
        for line in block:
            if isinstance(line, str):
                yield line
            elif is_named:
                by_name[line.names] = by_name.get(line.names, "") + line.text
            else:
                yield ("ご契約ごとに、" if line.is_each else "どのご契約も、" * was_named) + line.text
            was_named = is_named
        yield from (f"{who}について。{text}" for who, text in by_name.items())
