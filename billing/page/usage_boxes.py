"""What stands beside the twelve boxes of usage, and the rough guesses for those without a bill."""

from collections.abc import Iterator
from dataclasses import dataclass

from billing.engine.figures import Figure
from billing.query.form import BOXES
from billing.query.page_form import PageForm
from billing.results.bars import UsageBar


@dataclass(frozen=True)
class UsageBoxes:
    form: PageForm

    @property
    def bars(self) -> Iterator[UsageBar]:
        if not self.form.is_valid():
            yield from (UsageBar(box, str(self.form.fields[box].label)) for box in BOXES.values())
            return
        most = max(*self.form.usage.kwh, 1)
        scaled = self.form.given.get("scaled", "").split(",")
        for (month, box), kwh in zip(BOXES.items(), self.form.usage.kwh, strict=True):
            mark = (
                "estimated" if month in self.form.usage.estimated else "scaled" * (f"{month}:{kwh}" in scaled)
            )
            yield UsageBar(box, str(self.form.fields[box].label), str(kwh), kwh * 98 // most, mark)

    @property
    def typical(self) -> Figure | None:
        """The rough guess that the usage was taken from, for as long as it stands unchanged."""
        guesses = {str(people): guess for people, guess in self.form.catalogue.typical_usage.items()}
        guess = guesses.get(self.form.given.get("people", ""))
        return guess if guess and self.form.cleaned_data.get("kwh") == [guess.value] else None

    @property
    def typical_links(self) -> list[tuple[int, Figure, str]]:
        return [
            (people, guess, self.form.with_usage(kwh=str(guess.value), people=str(people)))
            for people, guess in self.form.catalogue.typical_usage.items()
        ]
