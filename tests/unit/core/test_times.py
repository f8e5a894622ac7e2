from datetime import UTC, datetime, timedelta, timezone

import pytest
from ansible_collections.storageops.netapp.plugins.module_utils._core import times
from ansible_collections.storageops.netapp.plugins.module_utils._core.errors import Failure
from hypothesis import given
from hypothesis import strategies as st

NOON = datetime(2026, 5, 19, 12, tzinfo=UTC)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2026-05-19T12:00:00Z", NOON),
        (" 2026-05-19 12:00 ", NOON),
        ("2026-05-19t12:00:00z", NOON),
        ("2026-05-19T17:30:00+05:30", NOON),
        ("2026-05-19T12:00:00.000+0000", NOON),
        ("2026-05-19 07:00:00 -05", NOON),
        ("2026-05-19T12:00:00,123456789Z", NOON.replace(microsecond=123456)),
        ("2026-05-19", NOON.replace(hour=0)),
        ("2h", timedelta(hours=2)),
        (3600, timedelta(hours=1)),
        (0, timedelta(0)),
    ],
)
def test_times(text, expected):
    assert times.parse_moment(text, "since") == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((text, "ambiguous") for text in ("03/04/2026", "3.4.26", "03-04-2026", 20260519, 2026, 1779191392)),
        *((text, "not a time") for text in ("2026-02-30", "2026-05-19T25:00", "yesterday", True, "")),
        ("1y", "months or years"),
    ],
)
def test_refused_times(text, cause):
    with pytest.raises(Failure, match=cause):
        times.parse_moment(text, "since")


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        *{"90s": 90, "15m": 900, "12h": 43200, "30d": 2592000, "2w": 1209600, "1h 30m": 5400}.items(),
        *{"P1DT2H": 93600, "PT5M": 300, "p2w": 1209600, 45: 45, "45": 45, 0.5: 0.5}.items(),
    ],
)
def test_durations(text, seconds):
    assert times.parse_duration(text, "age") == timedelta(seconds=seconds)


@pytest.mark.parametrize(
    ("text", "cause"),
    [(text, "months or years") for text in ("P1M", "P1Y", "P1Y2D", "1M", "2mo", "3 months", "1y")]
    + [(text, "not a duration") for text in ("P", "PT", "-5", "5x", "", None, True, "9" * 400)],
)
def test_refused_durations(text, cause):
    with pytest.raises(Failure, match=cause):
        times.parse_duration(text, "age")


@given(st.datetimes(datetime(1971, 1, 1), datetime(2200, 1, 1)), st.integers(-839, 839), st.sampled_from("T "))
def test_any_time_survives_any_zone(naive, minutes, separator):
    moment = naive.replace(tzinfo=timezone(timedelta(minutes=minutes)))
    assert times.parse_moment(moment.isoformat(separator), "since") == moment
    assert times.server_time(times.format_time(moment)) == moment


@given(st.integers(0, 10**9))
def test_any_duration_survives_formatting(seconds):
    duration = timedelta(seconds=seconds)
    assert times.parse_duration(times.format_duration(duration), "age") == duration


@given(st.text("0123456789-:+. TZPWDHMSwdhms/"))
def test_any_text_is_a_time_or_a_clear_failure(text):
    try:
        outcome = times.parse_moment(text, "since")
    except Failure as failure:
        outcome = failure.msg
    assert isinstance(outcome, (datetime, timedelta)) or outcome.startswith("since: ")
