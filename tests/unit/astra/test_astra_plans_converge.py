import copy
import ssl
from datetime import timedelta

import trustme
from ansible_collections.storageops.netapp.plugins.module_utils._astra import (
    bucket,
    certificate,
    credential,
    subscription,
)
from ansible_collections.storageops.netapp.plugins.module_utils._astra.asups import plan as asup
from ansible_collections.storageops.netapp.plugins.module_utils._astra.client import Stored
from ansible_collections.storageops.netapp.plugins.module_utils._astra.settings import plan as setting
from hypothesis import given
from hypothesis import strategies as st

from tests.simulator import astra
from tests.support.convergence import LABELS, NOW, WORDS, agree, converge, maybe, send


def stored(collection):
    return Stored(copy.deepcopy(next(iter(collection.all()), None)))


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
        subscription.Wanted,
        state=st.sampled_from(["present", "cancelled", "absent"]),
        fields=SUBSCRIPTION_FIELDS,
        labels=LABELS,
    ),
)
def test_subscription(held, status, wanted):
    server = astra.Subscriptions()
    if held is not None:
        server.add(status=status, **{name: value for name, value in held.items() if value != ""})
    forecast = converge(
        lambda: subscription.Subscription(None, wanted).plan(stored(server)), lambda write: send(server, write), 2
    )
    agree(forecast, subscription.Subscription(None, wanted).plan(stored(server)).after)


CONFIGS = st.fixed_dictionaries(
    {}, optional={"port": st.sampled_from([25, "25", 587]), "isEnabled": st.booleans(), "credential": maybe(WORDS)}
)


@given(st.lists(st.tuples(st.builds(setting.Wanted, st.just("smtp"), CONFIGS, LABELS), st.booleans()), max_size=3))
def test_setting(steps):
    server = astra.Settings(astra.Certificates())
    server.reads_to_apply = 1
    for wanted, gets_applied in steps:
        converge(lambda wanted=wanted: setting.plan_setting(wanted, stored(server)), lambda write: send(server, write))
        if gets_applied:
            server.advance()
            assert not setting.plan_setting(wanted, stored(server)).writes


@given(
    st.lists(
        st.builds(
            credential.Wanted,
            name=st.sampled_from("ab"),
            state=st.sampled_from(["present", "absent"]),
            key_type=maybe(st.sampled_from(["generic", "apikey"])),
            key_store=st.just({"apikey": "a2V5"}),
            labels=LABELS,
        ),
        max_size=3,
    )
)
def test_credential(steps):
    server = astra.Credentials()
    for wanted in steps:
        forecast = converge(
            lambda wanted=wanted: credential.Credential(None, wanted).plan(stored(server)),
            lambda write: send(server, write),
        )
        agree(forecast, credential.Credential(None, wanted).plan(stored(server)).after)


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
    server.now = lambda: NOW
    server.reads_per_stage = 1
    for wanted in steps:
        converge(lambda wanted=wanted: asup.plan_bundle(wanted, server.all(), NOW), lambda write: send(server, write))
        server.advance()
        assert not asup.plan_bundle(wanted, server.all(), NOW + timedelta(minutes=5)).writes


CERTIFICATES = [ssl.PEM_cert_to_DER_cert(trustme.CA().cert_pem.bytes().decode()) for _ in range(2)]
STATES = st.sampled_from(["present", "present", "absent"])


@given(
    st.lists(
        st.builds(
            certificate.Wanted,
            state=STATES,
            certificate=st.integers(0, 1).map(CERTIFICATES.__getitem__),
            cert_use=maybe(st.sampled_from(["rootCA", "intermediateCA"])),
            trusted=maybe(st.booleans()),
            labels=LABELS,
        ),
        max_size=3,
    )
)
def test_certificate(steps):
    server = astra.Certificates()
    for wanted in steps:
        forecast = converge(
            lambda wanted=wanted: certificate.Certificate(None, wanted).plan(stored(server)),
            lambda write: send(server, write),
        )
        final = certificate.Certificate(None, wanted).plan(stored(server)).after
        agree(forecast and {name: value for name, value in forecast.items() if name != "cn"}, final)


@given(
    st.lists(
        st.builds(
            bucket.Wanted,
            name=st.sampled_from("ab"),
            state=STATES,
            server_url=st.sampled_from(["s3.example.org", "https://S3.example.org/"]),
            credential=st.sampled_from(["one", "two"]),
            labels=LABELS,
        ),
        max_size=3,
    )
)
def test_bucket(steps):
    credentials = astra.Credentials()
    by_name = {name: [credentials.add(name, {})] for name in ("one", "two")}
    server = astra.Buckets(credentials, lambda *_key: True)
    for wanted in steps:

        def plan(wanted=wanted):
            resource = bucket.Bucket(None, wanted)
            resource._credentials = by_name[wanted.credential]
            return resource.plan(stored(server))

        agree(converge(plan, lambda write: send(server, write)), plan().after)
