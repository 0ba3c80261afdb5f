"""The checklist's ticks during a call. Their times travel with the form, signed."""

from datetime import datetime
from uuid import UUID

from django.core import signing
from django.http import QueryDict
from django.utils import timezone

from billing.desk import checklist
from billing.desk.snapshot import Snapshot, digest


class Ticks:
    def __init__(self, data: QueryDict, call: UUID, shown: Snapshot | None, staff_name: str) -> None:
        try:
            known = signing.loads(data.get("ticked_at", ""), salt=str(call))
        except signing.BadSignature:
            known = {}
        now = timezone.now().isoformat(timespec="seconds")
        times = {tick: known.get(tick, now) for tick in data.getlist("tick")}
        boxes = (
            {checklist.box_value(shown, item): item for item in sorted(checklist.required(shown))}
            if shown
            else {}
        )
        self.signed_times = signing.dumps(times, salt=str(call), compress=True)
        self.boxes_key = digest(boxes)
        self.marks = {
            item: checklist.Mark(staff_name, datetime.fromisoformat(times[tick]))
            for tick, item in boxes.items()
            if tick in times
        }
        # Made for other terms: they do not count, but they are there if staff go back to those.
        self.others = [tick for tick in times if tick not in boxes]
