"""The figures of a support case's report: events over time, and trouble by incident."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime, timezone

from ..module_utils._core.data import Record
from ..module_utils._core.times import server_time

_ALWAYS_CHARTED = ("critical", "warning", "informational")
_TROUBLE = ("critical", "warning")
# Seconds in a bar, and bars between two labels of the time axis.
_SCALES = ((60, 10), (300, 12), (900, 12), (1800, 6), (3600, 12), (10800, 8))
_MOST_BARS = 72
_MOST_INCIDENTS, _MOST_EVENTS = 200, 20


def summarise(events: Sequence[Record], start: str, end: str) -> Record:
    first, last = server_time(start).timestamp(), server_time(end).timestamp()
    incidents = _incidents(events)
    return {
        "start": _shown(first),
        "end": _shown(last),
        "total": len(events),
        "chart": _chart(events, first, last),
        "incidents": incidents[:_MOST_INCIDENTS],
        "incident_count": len(incidents),
    }


def _time_of(event: Record) -> float:
    return server_time(event["event_time"]).timestamp()


def _shown(timestamp: float, form: str = "%Y-%m-%d %H:%M:%S") -> str:
    return datetime.fromtimestamp(timestamp, timezone.utc).strftime(form)


def _chart(events: Sequence[Record], first: float, last: float) -> Record:
    """One lane for each severity, each to its own scale: stacked, routine events would hide the critical ones."""
    step, label_every = next((scale for scale in _SCALES if (last - first) / scale[0] <= _MOST_BARS), _SCALES[-1])
    slots = range(int(first // step), int(last // step) + 1)
    counts: dict[str, Counter[int]] = defaultdict(Counter, {severity: Counter() for severity in _ALWAYS_CHARTED})
    for event in events:
        counts[str(event.get("severity"))][min(max(int(_time_of(event) // step), slots[0]), slots[-1])] += 1
    lanes = [
        {
            "severity": severity,
            "total": sum(by_slot.values()),
            "peak": max(by_slot.values(), default=0),
            "bars": [
                {"slot": slot - slots[0], "count": count, "time": _shown(slot * step, "%Y-%m-%d %H:%M")}
                for slot, count in sorted(by_slot.items())
            ],
        }
        for severity, by_slot in counts.items()
    ]
    label_every = min(label_every, math.ceil(len(slots) / 4))
    ticks = [
        {"slot": slot - slots[0], "label": _shown(slot * step, "%m-%d %H:%M")}
        for slot in slots
        if slot % label_every == 0
    ]
    return {"slots": len(slots), "minutes": step // 60, "lanes": lanes, "ticks": ticks}


def _incidents(events: Sequence[Record]) -> list[Record]:
    """Those with a critical event first, and within each kind the latest first."""
    by_correlation: dict[str, list[Record]] = defaultdict(list)
    for event in events:
        if event.get("severity") in (*_TROUBLE, "cleared"):
            by_correlation[str(event.get("correlation_id"))].append(event)
    incidents = []
    for correlation_id, related in by_correlation.items():
        if not (trouble := [event for event in related if event["severity"] in _TROUBLE]):
            continue
        worst = min(trouble, key=lambda event: _TROUBLE.index(event["severity"]))
        incidents.append(
            {
                "correlation_id": correlation_id,
                "severity": worst["severity"],
                "summary": worst.get("summary", ""),
                "cleared": related[-1]["severity"] == "cleared",
                "last": _shown(_time_of(trouble[-1])),
                "actions": list(dict.fromkeys(filter(None, (event.get("corrective_action") for event in trouble)))),
                "events": [{**event, "time": _shown(_time_of(event))} for event in trouble[:_MOST_EVENTS]],
                "event_count": len(trouble),
            }
        )
    return sorted(incidents, key=lambda one: (one["severity"] == "critical", one["last"]), reverse=True)
