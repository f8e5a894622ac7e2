from datetime import UTC, datetime, timedelta

import pytest

from tests.simulator.astra.collection import stamp

# Ways in which a real server may differ, as far as the vendor's documents say.
QUIRKS = [(), ("compares_as_text", "counts_the_page"), ("compares_as_text", "sorts_as_text")]


def sequences(result):
    return [event["sequence_count"] for event in result.ok(changed=False)["events"]]


@pytest.fixture(params=QUIRKS, ids=lambda quirks: "+".join(quirks) or "plain")
def log(sim, request):
    sim.astra.events.fill(250)
    sim.astra.events.page_size = 40
    for quirk in request.param:
        setattr(sim.astra.events, quirk, True)
    return sim.astra.events.all()


def test_all_conditions_hold_together(call, log):
    def expected(holds):
        return [event["sequenceCount"] for event in reversed(log) if holds(event)]

    trouble = next(event for event in log if event["severity"] == "critical")
    window = {"since": log[50]["eventTime"], "until": log[200]["eventTime"]}
    for args, holds in (
        ({}, lambda event: True),
        (window, lambda event: 51 <= event["sequenceCount"] <= 201),
        ({"severity": ["warning", "critical"]}, lambda event: event["severity"] != "informational"),
        (
            {"correlation_id": trouble["correlationID"].upper()},
            lambda e: e["correlationID"] == trouble["correlationID"],
        ),
        ({"id": trouble["id"]}, lambda event: event is trouble),
        ({"id": trouble["id"], "severity": ["warning"]}, lambda event: False),
        ({"name": "x' or name gt 'a"}, lambda event: False),
        (
            {"filter": "source eq 'api'", "event_class": ["user"], **window},
            lambda event: event["class"] == "user" and 51 <= event["sequenceCount"] <= 201,
        ),
    ):
        assert sequences(call("astra_event_info", **args)) == expected(holds)
        some = call("astra_event_info", **args, skip=2, limit=3, count=True)
        assert sequences(some) == expected(holds)[2:5]
        assert (some["total"], some["truncated"]) == (len(expected(holds)), len(expected(holds)) > 5)


@pytest.mark.parametrize("after", [0, 9, 15, 99, 100, 250, 300])
def test_after_sequence_loses_nothing(call, log, after):
    result = call("astra_event_info", after_sequence=after, limit=120)
    assert sequences(result) == list(range(after + 1, 251))[:120]
    assert result["last_sequence"] == max(sequences(result), default=after)


@pytest.mark.parametrize("order", ["sequence_count", "event_time desc", "name"])
@pytest.mark.parametrize("page_size", [1, 2, 40])
def test_events_that_come_and_go_between_pages_shift_nothing(sim, call, order, page_size):
    events = sim.astra.events
    events.fill(3 * page_size + 10)
    events.page_size = page_size
    lasting = {event["sequenceCount"] for event in events.all()} - set(range(2, 3 * page_size, 2))

    def churn():
        events.expire(range(2, 3 * page_size, 2) if page_size > 1 else ())
        events.add()

    sim.inject(skip=1, times=2, meanwhile=churn)
    found = sequences(call("astra_event_info", order_by=order, limit=0))
    assert len(found) == len(set(found))
    assert lasting <= set(found)


def test_the_newest_50_of_100000_cost_one_request(sim, call):
    sim.astra.events.fill(100_000)
    assert sequences(call("astra_event_info", limit=50)) == list(range(100_000, 99_950, -1))
    assert len(sim.log) == 1
    assert 0 < len(sequences(call("astra_event_info", since="10m", limit=0))) < 1000
    assert len(sim.log) == 2


def test_decimals_in_times_lose_no_event_at_a_bound(sim, call):
    sim.astra.events.compares_as_text = True
    for time in ("00:00:09.999999999Z", "00:00:10Z", "00:00:10.5Z", "00:00:11.0Z", "00:00:11.1Z"):
        sim.astra.events.add(eventTime=f"2026-05-19T{time}")
    for order in ("event_time", "event_time desc", "sequence_count"):
        result = call("astra_event_info", since="2026-05-19 00:00:10", until="2026-05-19 00:00:11", order_by=order)
        assert sorted(sequences(result)) == [2, 3, 4]


def test_an_event_has_our_spelling(sim, call):
    sim.astra.events.add(data={"isAcknowledgeable": "true"}, eventTime=stamp(datetime.now(UTC) - timedelta(hours=1)))
    (event,) = call("astra_event_info")["events"]
    assert (event["data"], event["additional_resource_ids"], event["labels"]) == ({"is_acknowledgeable": True}, [], {})
    assert call("astra_event_info", fields=["class", "user_id"])["events"] == [{"class": "user"}]


@pytest.mark.parametrize(
    "args", [{"fields": ["eventTime"]}, {"order_by": "name up"}, {"limit": -1}, {"since": "1h", "until": "2h"}]
)
def test_bad_input_is_named(sim, call, args):
    call("astra_event_info", **args).fails(next(iter(args)))
    assert not sim.log


def test_text_order_is_noticed_where_a_whole_page_looks_right(sim, call):
    events = sim.astra.events
    events.sequence, events.compares_as_text, events.sorts_as_text = 849, True, True
    events.fill(400)
    assert sequences(call("astra_event_info", after_sequence=997, limit=4)) == [998, 999, 1000, 1001]
    assert sequences(call("astra_event_info", order_by="sequence_count desc", limit=1)) == [1249]


@pytest.mark.parametrize("order", ["event_time", "event_time desc", "sequence_count"])
def test_the_ends_of_the_calendar_are_bounds_like_any_other(sim, call, order):
    sim.astra.events.fill(2)
    for bounds in ({"until": "9999-12-31T23:59:59Z"}, {"since": "0001-01-01"}):
        assert len(call("astra_event_info", order_by=order, **bounds).ok()["events"]) == 2
