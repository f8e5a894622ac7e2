"""For any current and desired state, applying the plan leaves an empty plan.

The writes go straight to the simulator's products, so the model is not our own idea of what a write does.
"""

import copy
from datetime import UTC, datetime, timedelta

from ansible_collections.storageops.netapp.plugins.module_utils._astra import asup, credential, setting, subscription
from ansible_collections.storageops.netapp.plugins.module_utils._astra.client import Stored
from ansible_collections.storageops.netapp.plugins.module_utils._errors import Failure
from ansible_collections.storageops.netapp.plugins.module_utils._ontap import group, policy, records, user_plan
from hypothesis import given, reject
from hypothesis import strategies as st

from tests.simulator import astra, ontap
from tests.simulator.messages import Request
from tests.support import ACCESS_KEY, SECRET_KEY

WORDS = st.sampled_from(["", "a", "b"])
LABELS = st.dictionaries(st.sampled_from("xy"), st.none() | WORDS)
DAYS = st.integers(1, 9).map(lambda days: timedelta(days=days))


def maybe(values):
    return st.none() | values


def send(endpoint, write):
    headers = {"Content-Type": "application/json", **write.headers}
    key = write.path[1] if len(write.path) > 1 else None
    request = Request(write.method, "/", list(write.path), dict(write.query), headers, b"", write.body, False, 0)
    return endpoint.handle(request, key)


def converge(plan, apply, most_writes=1):
    """Returns what the first plan foretold."""
    try:
        first = plan()
    except Failure:
        reject()
    for _write in range(most_writes):
        if write := plan().write:
            apply(write)
    assert plan().write is None
    return first.after


def stored(collection):
    return Stored(copy.deepcopy(next(iter(collection.all()), None)))


def agree(forecast, final):
    assert (forecast is None) == (final is None)
    for name, value in (forecast or {}).items():
        assert name in ("metadata", "desired_config", "state") or final[name] == value, name


SUBSCRIPTION_FIELDS = st.fixed_dictionaries(
    {},
    optional={
        "terms": st.sampled_from(["trial", "paid"]),
        "licenseSN": WORDS,
        "customerProfileID": WORDS,
        "appLimit": st.integers(-1, 1),
        "paymentExpiry": st.sampled_from(["", "2030-01-01T00:00:00Z"]),
    },
)


@given(
    maybe(SUBSCRIPTION_FIELDS),
    st.sampled_from(["active", "inactive"]),
    st.builds(
        subscription.Wanted, st.sampled_from(["present", "cancelled", "absent"]), SUBSCRIPTION_FIELDS, labels=LABELS
    ),
)
def test_subscription(held, status, wanted):
    server = astra.Subscriptions()
    if held is not None:
        server.add(status=status, **{name: value for name, value in held.items() if value != ""})
    forecast = converge(lambda: subscription.plan(wanted, stored(server)), lambda write: send(server, write), 2)
    agree(forecast, subscription.plan(wanted, stored(server)).after)


CONFIGS = st.fixed_dictionaries(
    {}, optional={"port": st.sampled_from([25, "25", 587]), "isEnabled": st.booleans(), "credential": maybe(WORDS)}
)


@given(st.lists(st.tuples(st.builds(setting.Wanted, st.just("smtp"), CONFIGS, LABELS), st.booleans()), max_size=3))
def test_setting(steps):
    server = astra.Settings()
    server.reads_to_apply = 1
    for wanted, gets_applied in steps:
        converge(lambda wanted=wanted: setting.plan(wanted, stored(server)), lambda write: send(server, write))
        if gets_applied:
            server.advance()
            assert setting.plan(wanted, stored(server)).write is None


@given(
    st.lists(
        st.builds(
            credential.Wanted,
            st.sampled_from("ab"),
            st.sampled_from(["present", "absent"]),
            maybe(st.sampled_from(["generic", "apikey"])),
            st.just({"apikey": "a2V5"}),
            LABELS,
        ),
        max_size=3,
    )
)
def test_credential(steps):
    server = astra.Credentials()
    for wanted in steps:
        forecast = converge(
            lambda wanted=wanted: credential.plan(wanted, stored(server)), lambda write: send(server, write)
        )
        agree(forecast, credential.plan(wanted, stored(server)).after)


NOW = datetime.now(UTC)
HOURS_AGO = st.integers(1, 160).map(lambda hours: timedelta(hours=hours))
MOMENTS = HOURS_AGO | HOURS_AGO.map(lambda ago: NOW - ago)


@given(
    st.lists(
        st.builds(asup.Wanted, maybe(st.just("case")), st.booleans(), maybe(MOMENTS), st.just(timedelta(0)) | MOMENTS),
        max_size=2,
    )
)
def test_bundle(steps):
    server = astra.Asups(None)
    server.reads_per_stage = 1
    for wanted in steps:
        converge(lambda wanted=wanted: asup.plan(wanted, server.all(), NOW), lambda write: send(server, write))
        server.advance()
        assert asup.plan(wanted, server.all(), NOW + timedelta(minutes=5)).write is None


USER_OPTIONS = st.fixed_dictionaries(
    {"name": st.just("bob"), "state": st.sampled_from(["present", "present", "absent"]), "key_id": st.integers(1, 2)},
    optional={"comment": WORDS, "key_time_to_live": st.just("10d")},
)
KEY_OPTIONS = st.sampled_from(
    [
        {},
        {"regenerate_keys": True},
        {"delete_keys": True},
        {"rotate_unsaved": True},
        {"rotate_within": "5d", "key_time_to_live": "10d"},
        {"access_key": ACCESS_KEY, "secret_key": SECRET_KEY},
    ]
)


@given(maybe(st.dictionaries(st.integers(1, 2), maybe(DAYS))), USER_OPTIONS, KEY_OPTIONS, st.booleans())
def test_user(held_keys, options, key_options, saved):
    cluster = ontap.Ontap("9.19.1")
    server = ontap.users.Users(cluster.svm, cluster.release, cluster.lister)
    if held_keys is not None:
        cluster.svm.users["bob"] = {"name": "bob", "comment": "a", "keys": {}}
        for key_id, expires_in in held_keys.items():
            cluster.svm.make_key("bob", key_id, expires_in=expires_in)
    params = {**dict.fromkeys(user_plan.OPTIONS), **options, **key_options}
    wanted, progress = user_plan.parse(params), [user_plan.Progress()]

    def current():
        return server.find("bob") and records.present(server.render(server.find("bob")))

    def apply(write):
        send(server, write)
        progress[0] = progress[0].after(write)

    before = current()
    forecast = converge(lambda: user_plan.plan(wanted, progress[0], current(), saved, NOW), apply, 2)
    assert user_plan.keys_of(forecast).keys() == user_plan.keys_of(current()).keys()
    next_run = user_plan.parse({**params, "regenerate_keys": False})
    assert user_plan.plan(next_run, user_plan.Progress(), current(), True, NOW).write is None
    if before and current() and not key_options:
        assert user_plan.keys_of(before) == user_plan.keys_of(current())


def named(**fields):
    common = {"name": st.just("x"), "state": st.sampled_from(["present", "absent"]), "comment": maybe(WORDS)}
    return st.lists(st.fixed_dictionaries({**common, **fields}), max_size=3)


def converge_named(rules, endpoint, steps):
    cluster = ontap.Ontap("9.19.1")
    cluster.svm.add_user("bob")
    server = endpoint(cluster.svm, cluster.release, cluster.lister)

    def current():
        return server.stored.get("x") and rules._present(server.render(server.stored["x"]))

    for params in steps:
        agree(
            converge(lambda params=params: rules.plan(params, current()), lambda write: send(server, write)), current()
        )


@given(
    named(
        users=maybe(st.lists(st.sampled_from(["root", "bob"]))),
        policies=maybe(st.lists(st.sampled_from(["FullAccess", "NoS3Access"]))),
        append=st.booleans(),
    )
)
def test_group(steps):
    converge_named(group, ontap.access.Groups, steps)


STATEMENT = st.fixed_dictionaries(
    {
        "sid": st.sampled_from([None, "", 1, "1", "a"]),
        "effect": st.sampled_from(["allow", "deny"]),
        "actions": st.lists(st.sampled_from(["GetObject", "*"]), min_size=1),
        "resources": st.just(["*"]),
    }
)


@given(named(statements=maybe(st.lists(STATEMENT, max_size=4))))
def test_policy(steps):
    converge_named(policy, ontap.access.Policies, steps)
