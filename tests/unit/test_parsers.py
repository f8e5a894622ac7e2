import configparser
import string
from datetime import UTC, datetime, timedelta, timezone

import pytest
from ansible_collections.storageops.netapp.plugins.module_utils import _times
from ansible_collections.storageops.netapp.plugins.module_utils._connection import parse_origin
from ansible_collections.storageops.netapp.plugins.module_utils._errors import Failure
from ansible_collections.storageops.netapp.plugins.module_utils._ontap.profiles import Profiles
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
    assert _times.parse_moment(text, "since") == expected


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
        _times.parse_moment(text, "since")


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        *{"90s": 90, "15m": 900, "12h": 43200, "30d": 2592000, "2w": 1209600, "1h 30m": 5400}.items(),
        *{"P1DT2H": 93600, "PT5M": 300, "p2w": 1209600, 45: 45, "45": 45, 0.5: 0.5}.items(),
    ],
)
def test_durations(text, seconds):
    assert _times.parse_duration(text, "age") == timedelta(seconds=seconds)


@pytest.mark.parametrize(
    ("text", "cause"),
    [(text, "months or years") for text in ("P1M", "P1Y", "P1Y2D", "1M", "2mo", "3 months", "1y")]
    + [(text, "not a duration") for text in ("P", "PT", "-5", "5x", "", None, True, "9" * 400)],
)
def test_refused_durations(text, cause):
    with pytest.raises(Failure, match=cause):
        _times.parse_duration(text, "age")


@given(st.datetimes(datetime(1971, 1, 1), datetime(2200, 1, 1)), st.integers(-839, 839), st.sampled_from("T "))
def test_any_time_survives_any_zone(naive, minutes, separator):
    moment = naive.replace(tzinfo=timezone(timedelta(minutes=minutes)))
    assert _times.parse_moment(moment.isoformat(separator), "since") == moment
    assert _times.server_time(_times.format_time(moment)) == moment


@given(st.integers(0, 10**9))
def test_any_duration_survives_formatting(seconds):
    duration = timedelta(seconds=seconds)
    assert _times.parse_duration(_times.format_duration(duration), "age") == duration


@given(st.text("0123456789-:+. TZPWDHMSwdhms/"))
def test_any_text_is_a_time_or_a_clear_failure(text):
    try:
        outcome = _times.parse_moment(text, "since")
    except Failure as failure:
        outcome = failure.msg
    assert isinstance(outcome, (datetime, timedelta)) or outcome.startswith("since: ")


@pytest.mark.parametrize(
    ("hostname", "port", "origin"),
    [
        ("Cluster1.example.org\n", None, "cluster1.example.org"),
        ("host:8443", None, "host:8443"),
        ("host", 8443, "host:8443"),
        ("HTTPS://host:443/", 443, "host"),
        ("2001:db8::1", 8443, "[2001:db8::1]:8443"),
        ("[::1]:8443", None, "[::1]:8443"),
        ("https://[::1]", None, "[::1]"),
    ],
)
def test_hostnames(hostname, port, origin):
    assert parse_origin(hostname, port) == f"https://{origin}"


@pytest.mark.parametrize(
    "hostname", ["http://host", "host/api", "host?x", "host#x", "a b", "me@host", "host:99999", "host:1", "https://"]
)
def test_refused_hostnames(hostname):
    with pytest.raises(Failure, match=r"hostname|port"):
        parse_origin(hostname, 8443)


NAMES = st.text("abc-@.", min_size=1, max_size=2)
SETTINGS = st.dictionaries(
    st.sampled_from(["region", "aws_access_key_id", "aws_secret_access_key"]),
    st.text(string.ascii_letters + "%=:#;[]/+é", min_size=1),
)


@given(
    held=st.dictionaries(NAMES, SETTINGS),
    edits=st.lists(st.tuples(NAMES, st.none() | SETTINGS)),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"]),
    newline=st.sampled_from(["\n", "\r\n"]),
    indent=st.sampled_from(["", "  "]),
    ending=st.sampled_from(["", "\n"]),
)
def test_any_edits_leave_what_the_aws_tools_would_read(held, edits, encoding, newline, indent, ending):
    lines, comments = [], [f"# about {name}" for name in held]
    for comment, (name, settings) in zip(comments, held.items()):
        lines += [comment, f"[{name}]", *(f"{indent}{key}={value}" for key, value in settings.items()), ""]
    profiles = Profiles((newline.join(lines[:-1]) + ending).encode(encoding) if lines else b"")
    for name, settings in edits:
        if settings is not None:
            profiles.put(name, settings)
            held[name] = {**held.get(name, {}), **settings}
        elif held.pop(name, None) is not None:
            profiles.remove(name)
    parser = configparser.RawConfigParser()
    parser.read_string(profiles.encode().decode())
    assert {name: dict(parser[name]) for name in parser.sections()} == held == Profiles(profiles.encode()).all()
    assert [line for line in profiles.encode().decode().splitlines() if line.startswith("#")] == comments
