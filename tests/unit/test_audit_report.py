from datetime import date

import pytest
from ansible_collections.storageops.netapp.plugins.plugin_utils._audit.matrix import users_against_buckets
from ansible_collections.storageops.netapp.plugins.plugin_utils._audit.report import summarise


def grant(user="ann", bucket="b", **fields):
    return {"user": user, "bucket": bucket, "effect": "allow", "actions": ["*"], "resources": [f"{bucket}/*"], **fields}


@pytest.mark.parametrize(
    ("grants", "text"),
    [
        ([grant(actions=["GetObject", "ListBucket"])], "read"),
        ([grant(actions=["GetObject"]), grant(actions=["PutObject"], resources=["b/in/*"])], "read + write, limited"),
        ([grant(resources=["*.csv"])], "all, limited"),
        ([grant(resources=["*"])], "all"),
        ([grant(actions=["ListBucket"], resources=["b"])], "read"),
        ([grant(conditions=[{}])], "all, limited"),
        ([grant(), grant(effect="deny", actions=["DeleteObject"])], "all, partly denied"),
        ([grant(), grant(effect="deny")], "denied"),
    ],
)
def test_a_cell_says_how_far_access_goes(grants, text):
    (row,) = users_against_buckets(grants, ["b"])["matrix"]
    assert row["cells"][0]["text"] == text


def test_many_buckets_get_a_line_each_and_access_to_all_is_said_once():
    buckets = [f"b{number}" for number in range(20)]
    grants = [grant(user, bucket) for bucket in buckets for user in ("admin", f"of-{bucket}")]
    folded = users_against_buckets(grants, buckets)
    assert (folded["matrix"], folded["everywhere"][0]["users"]) == ([], ["admin"])
    assert folded["columns"][0]["readers"][0]["users"] == ["of-b0"]


def test_each_key_is_in_its_period():
    expiries = ["2025-12-31T23:59:59Z", "2026-01-01T00:00:00Z", "2026-01-08T12:00:00Z", "2028-01-01T00:00:00Z", None]
    found = {
        "svm": {"name": "svm1"},
        "declared": {kind: [] for kind in ("users", "groups", "policies", "buckets")},
        "access_keys": [{"user": "ann", "key_id": 1, "expiry_time": expiry} for expiry in expiries],
        "grants": [],
        "findings": [],
    }
    filled = [period["title"] for period in summarise(found, date(2026, 1, 1))["timeline"] if period["entries"]]
    assert filled == ["expired", "today", "1 week", "later", "never"]


def test_a_key_that_expired_earlier_today_is_expired_everywhere():
    message = "Key 1 of user ann expired on 2026-01-01 at 08:00 UTC."
    found = {
        "svm": {"name": "svm1"},
        "declared": {kind: [] for kind in ("users", "groups", "policies", "buckets")},
        "access_keys": [
            {"user": "ann", "key_id": key_id, "expiry_time": f"2026-01-01T0{7 + key_id}:00:00Z"} for key_id in (1, 2)
        ],
        "grants": [],
        "findings": [{"kind": "key_expired", "name": "ann", "msg": message}],
    }
    report = summarise(found, date(2026, 1, 1))
    assert [period["entries"] for period in report["timeline"][:2]] == [["ann"], ["ann (key 2)"]]
    assert report["next_keys"] == "ann (key 2) on 2026-01-01"


def test_a_line_is_named_by_the_groups_that_it_has_whole():
    groups = [{"name": "team", "users": ["ann", "bob"]}, {"name": "wider", "users": ["ann", "cy", "dan"]}]
    (row,) = users_against_buckets([grant(user) for user in ("ann", "bob", "cy")], ["b"], groups)["matrix"]
    assert row["who"] == ["group team (2 users)", "cy"]
