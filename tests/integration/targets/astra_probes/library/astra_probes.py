#!/usr/bin/python
"""Settles open questions about Astra. Unless `allow` says more, it writes only to a credential named `scratch`."""

from datetime import timedelta

from ansible.module_utils.lab_probing import refusal_of, run_probes, yes_or_no
from ansible_collections.storageops.netapp.plugins.module_utils._astra import client, records
from ansible_collections.storageops.netapp.plugins.module_utils._astra.asups.plan import ASUPS, Wanted, plan_bundle
from ansible_collections.storageops.netapp.plugins.module_utils._astra.credential import CREDENTIALS
from ansible_collections.storageops.netapp.plugins.module_utils._astra.events.paging import EVENTS
from ansible_collections.storageops.netapp.plugins.module_utils._astra.settings.plan import SETTINGS
from ansible_collections.storageops.netapp.plugins.module_utils._astra.subscription import SUBSCRIPTIONS
from ansible_collections.storageops.netapp.plugins.module_utils._core import clock
from ansible_collections.storageops.netapp.plugins.module_utils._core.errors import Failure
from ansible_collections.storageops.netapp.plugins.module_utils._core.times import format_time

READ_ONLY_LABEL = {"name": "astra.netapp.io/labels/read-only/credType", "value": "generic"}
STALE_ETAG = '"00000000000000000000000000000000"'


class Lab:
    def __init__(self, task, params):
        self.client, self.name, self.allowed = client.connect(task), params["scratch"], params["allow"]
        self.body = {"name": self.name, "keyStore": {"note": "cHJvYmU="}, "metadata": {"labels": [READ_ONLY_LABEL]}}
        until = {"validUntilTimestamp": format_time(clock.now() + timedelta(days=1))}
        self.credential_id = self.client.send(CREDENTIALS, CREDENTIALS.write("POST", None, {**self.body, **until}))[
            "id"
        ]

    def events(self, **query):
        return self.client.page(EVENTS, {"limit": 20, **query})

    def ids_matching(self, condition):
        """None match a condition that Astra refuses."""
        found = []
        refusal_of(lambda: found.extend(self.events(filter=condition).members))
        return [event["id"] for event in found]

    def rewrite_credential(self, **fields):
        self.client.send(CREDENTIALS, CREDENTIALS.write("PUT", self.credential_id, {**self.body, **fields}))

    def need(self, permission):
        if permission not in self.allowed:
            raise Failure(f"lab_allow lacks {permission}.")

    def newest_event(self):
        events = self.events(orderBy="eventTime desc").members
        if len(events) < 20:
            raise Failure("The log has fewer than 20 events.")
        return events[0]

    def smtp(self):
        (setting,) = (one for one in self.client.listing(SETTINGS) if one["name"] == "astra.account.smtp")
        return setting

    def rewrite_smtp(self, etag=None):
        """Sends the configuration that the setting has already."""
        setting = self.smtp()
        body = {
            "version": setting["version"],
            "desiredConfig": setting["currentConfig"],
            "metadata": records.merged_metadata(setting, {}),
        }
        self.client.send(SETTINGS, SETTINGS.write("PUT", setting["id"], body, etag))
        return setting


def several_conditions(lab):
    """Does a filter take several conditions?"""
    newest = lab.newest_event()
    both = (f"severity eq '{newest['severity']}'", f"sequenceCount eq '{newest['sequenceCount']}'")
    by_and, by_comma = (lab.ids_matching(joint.join(both)) == [newest["id"]] for joint in (" and ", ","))
    return f"Joined by and: {yes_or_no(by_and)} By a comma: {yes_or_no(by_comma)}"


def comparing(lab):
    """Do numbers and times compare as such, or as text?"""
    newest = lab.newest_event()
    up_to_9 = lab.events(filter="sequenceCount lte '9'", orderBy="eventTime desc").members
    as_numbers = all(event["sequenceCount"] <= 9 for event in up_to_9)
    respelled = newest["eventTime"].replace("Z", "+00:00")
    as_times = newest["id"] in lab.ids_matching(f"eventTime eq '{respelled}'")
    return f"Numbers as such: {yes_or_no(as_numbers)} A time in another spelling matches: {yes_or_no(as_times)}"


def token_survives(lab):
    """Does a `continue` token survive new events?"""
    newest, query = lab.newest_event(), {"orderBy": "eventTime desc", "limit": 5}
    query["continue"] = lab.events(**query).token
    if not query["continue"]:
        raise Failure("The first page has no token.")
    before = lab.events(**query).members
    lab.rewrite_credential()
    if not any(lab.newest_event() != newest for _elapsed in clock.polls(3)):
        raise Failure("No new event came.")
    return yes_or_no(lab.events(**query).members == before)


def meaning_of_count(lab):
    """Is `count` the total, or the page's length?"""
    lab.newest_event()
    return f"A page of 2 events has the count {lab.events(limit=2, count='true').reported_count}."


def left_out_field(lab):
    """Does a PUT drop a field that is left out?"""
    lab.rewrite_credential(metadata={"labels": []})
    held = lab.client.existing(CREDENTIALS, lab.credential_id).item
    return f"On a credential: {yes_or_no(not held.get('validUntilTimestamp'))}"


def read_only_labels(lab):
    """May a PUT send NetApp's read-only labels back?"""
    return yes_or_no(not refusal_of(lab.rewrite_credential))


def if_match(lab):
    """Do settings and subscriptions honour `If-Match`?"""
    lab.need("setting")
    refusal = refusal_of(lambda: lab.rewrite_smtp(STALE_ETAG))
    answer = f"Settings: {yes_or_no(refusal and refusal.status == 412)}"
    for held in list(lab.client.listing(SUBSCRIPTIONS))[:1] if "subscription" in lab.allowed else ():
        write = unchanged_put(held)
        refusal = refusal_of(lambda write=write: lab.client.send(SUBSCRIPTIONS, write))
        answer += f" Subscriptions: {yes_or_no(refusal and refusal.status == 412)}"
    return answer


def unchanged_put(subscription):
    """A PUT of all that the subscription has already."""
    kept = {name: value for name, value in subscription.items() if name not in ("id", "type", "metadata")}
    body = {**kept, "metadata": records.merged_metadata(subscription, {})}
    return SUBSCRIPTIONS.write("PUT", subscription["id"], body, STALE_ETAG)


def state_after_a_put(lab):
    """Is a setting's `state` stale just after a PUT?"""
    lab.need("setting")
    before = lab.rewrite_smtp()
    states = [lab.smtp()["state"], *(lab.smtp()["state"] for _elapsed in clock.polls(1))]
    return f"It was {before['state']}, and then {', '.join(dict.fromkeys(states))}."


def respelling(lab):
    """Does Astra respell a setting's values?"""
    rewritten = [
        one["name"]
        for one in lab.client.listing(SETTINGS)
        if one["state"] == "valid" and not (one.get("desiredConfig") or {}).items() <= one["currentConfig"].items()
    ]
    return f"Settings in force that differ from what was asked for: {', '.join(rewritten) or 'none'}."


def second_collection(lab):
    """Is a second collection refused while one runs?"""
    lab.need("bundle")
    if not any(one["creationState"] == "running" for one in lab.client.listing(ASUPS)):
        collect(lab)
    return yes_or_no(refusal_of(lambda: collect(lab)))


def collect(lab):
    wanted = Wanted(name=lab.name, start=timedelta(hours=1))
    return lab.client.send(ASUPS, plan_bundle(wanted, [], clock.now()).writes[0])


def bundle_labels(lab):
    """Does a bundle keep its labels?"""
    lab.need("bundle")
    held = lab.client.existing(ASUPS, collect(lab)["id"]).item
    return yes_or_no(lab.name in records.labels_of(held).values())


PROBES = [
    several_conditions,
    comparing,
    meaning_of_count,
    read_only_labels,
    token_survives,
    left_out_field,
    if_match,
    state_after_a_put,
    respelling,
    bundle_labels,
    second_collection,
]

if __name__ == "__main__":
    run_probes(client.SPEC, Lab, PROBES)
