"""The roles through their playbooks, beyond the converge and idempotence that Molecule checks."""

from html.parser import HTMLParser

from tests.support import SECRET_KEY
from tests.support.credentials import saved_pairs
from tests.support.role_examples import BIND, EXAMPLES, LDAP, POLICY


def test_config_shows_no_secret(sim, roles):
    assert SECRET_KEY not in roles.role("astra_config", EXAMPLES["astra_config"], "--diff", "-vvvv").ok(True).output
    assert sim.astra.settings.named(LDAP["name"])["currentConfig"]["credentialId"] in sim.astra.credentials.items


def test_config_keeps_failures_readable_and_free_of_secrets(controller):
    for variables, cause in (
        ({"credentials": [{**BIND, "name": "other", "key_type": "s3"}]}, "needs accessKey"),
        ({"credentials": [{**BIND, "revison": 2}]}, "revison"),
        ({"credentials": [{"name": "bind", "state": "absent"}], "settings": [LDAP]}, "no credential is named bind"),
        (
            {"settings": [{"name": "astra.account.smtp", "config": {"credential": "typo"}}]},
            "no credential is named typo",
        ),
    ):
        run = controller.role("astra_config", variables, "-vvvv")
        assert (run.code, cause in run.output, SECRET_KEY in run.output) == (2, True, False), run.output


def test_access_is_added_and_removed_in_an_order_that_works(sim, roles, tmp_path):
    svm, declared = sim.ontap.svm, EXAMPLES["ontap_s3_access"]
    svm.add_group("team", ["root"])
    refused = roles.role("ontap_s3_access", {**declared, "credentials_file": ""})
    assert (refused.code, "Set credentials_file" in refused.output, sim.writes()) == (2, True, [])

    output = roles.role("ontap_s3_access", declared, "--diff", "-vvvv").ok(changed=True).output
    assert saved_pairs(tmp_path / "credentials") == {name: svm.pair(name) for name in ("ann", "bob")}
    assert [name for name in ("ann", "bob") if svm.pair(name)[1] in output] == []

    (tmp_path / "credentials").unlink()
    kept = svm.pair("ann")
    changes = {
        "policies": [{"name": "rw", "state": "absent"}],
        "users": ["ann", "cleo"],
        "groups": [{"name": "team", "users": ["ann", "cleo"], "policies": ["FullAccess"]}],
        "purge": True,
    }
    roles.role("ontap_s3_access", {**declared, **changes}).ok(changed=True)
    assert (set(svm.users), svm.groups["team"]["users"]) == ({"root", "ann", "cleo"}, ["ann", "cleo"])
    assert ("rw" in svm.policies, svm.pair("ann")) == (False, kept)


def test_a_role_takes_its_login_from_module_defaults(sim, controller):
    environment = sim.environment()
    login = {name[6:].lower(): value for name, value in environment.items() if name.startswith("ONTAP")}
    include = {"ansible.builtin.include_role": {"name": "storageops.netapp.ontap_s3_access"}}
    other = sim.ontap.add_svm("svm2")
    controller.play(
        [include, {**include, "vars": {"ontap_s3_access_svm": "svm2"}}],
        env=dict.fromkeys(environment, ""),
        module_defaults={"group/storageops.netapp.ontap": login},
        vars={"ontap_s3_access_policies": [POLICY]},
    ).ok(changed=True)
    assert "rw" in sim.ontap.svm.policies.keys() & other.policies.keys()


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes.update(name for name, _value in attrs)

    def handle_data(self, data):
        self.text += data


def test_a_case_is_complete_despite_a_blocked_upload_and_its_text_stays_text(sim, roles, tmp_path):
    hostile = '<script>alert(1)</script>"><img src=x onerror=alert(1)> {{ 6 * 7 }} Grüße'
    sim.astra.events.add(eventTime="2020-01-01T00:00:00Z")
    sim.astra.events.fill(20)
    for event in sim.astra.events.all()[5:7]:
        event.update(severity="critical", summary=hostile, description=hostile, correctiveAction=hostile)
        event["correlationID"] = sim.astra.events.all()[5]["correlationID"]
    sim.astra.asups.upload_outcome = "blocked"

    run = roles.role("astra_support_case", {"name": "<b>case", "dest": "case", "upload": True})

    assert (run.code, "No licence" in run.results[-1]["msg"]) == (2, True), run.output
    assert len((tmp_path / "case/events.jsonl").read_text().splitlines()) == 20
    page = Page((tmp_path / "case/report.html").read_text())
    assert page.text.count(hostile) == 6  # A heading, one corrective action, and two events of two texts.
    assert not page.tags & {"script", "img", "b", "link"}
    assert not page.attributes & {"src", "href", "onerror"}
    assert next(result["checksum"] for result in run if "asup" in result) in page.text


def test_a_case_replaces_nothing_of_another_and_keeps_its_own_events(sim, controller, tmp_path):
    folder = tmp_path / "case"
    sim.astra.events.fill(3)
    controller.role("astra_support_case", {"name": "first", "dest": "case"}).ok(changed=True)
    first = {path: path.read_bytes() for path in folder.iterdir()}
    sim.astra.events.add()
    controller.role("astra_support_case", {"name": "second", "dest": "case"}).ok(changed=True)
    second_id = sim.astra.asups.all()[1]["id"]
    assert {path.name for path in folder.iterdir() if path not in first} == {
        f"{second_id}.tgz",
        f"events-{second_id}.jsonl",
        f"report-{second_id}.html",
    }
    next(path for path in first if path.suffix == ".tgz").unlink()
    sim.astra.events.expire(range(5))
    controller.role("astra_support_case", {"name": "first", "dest": "case"}).ok(changed=True)
    assert ({path: path.read_bytes() for path in first}, len(list(folder.iterdir()))) == (first, 6)


def test_config_passes_entries_whole_and_keeps_the_callers_defaults(sim, controller):
    held = sim.astra.subscriptions.add(purchaseOrderNumber="PO-1", licenseSN="SN")
    sim.astra.buckets.add("old", sim.astra.credentials.add("old", {}))
    variables = {
        "astra_config_subscription": {"purchase_order_number": None, "license_sn": ""},
        "astra_config_credentials": [{"name": "old", "state": "absent"}],
        "astra_config_buckets": [{"name": "old", "state": "absent"}],
        "astra_config_certificates": [{"path": str(sim.ca_path), "trusted": None}],
    }
    controller.play(
        [{"ansible.builtin.include_role": {"name": "storageops.netapp.astra_config"}}],
        env=dict.fromkeys(sim.environment(), ""),
        module_defaults={
            "group/storageops.netapp.astra": sim.options("astra"),
            "storageops.netapp.astra_subscription": {"app_limit": 7},
        },
        vars=variables,
    ).ok(changed=True)
    assert (held["purchaseOrderNumber"], "licenseSN" in held, held["appLimit"]) == ("PO-1", False, 7)
    assert [write.path[4] for write in sim.writes()] == ["certificates", "subscriptions", "buckets", "credentials"]


def test_the_access_role_warns_when_no_variable_reaches_it(controller):
    assert "Nothing is declared" in controller.role("ontap_s3_access", {}).ok(changed=False).output


def test_an_audit_keeps_text_as_text_and_its_variables_change_nothing(sim, roles, tmp_path):
    hostile = '<script>alert(1)</script>"><img src=x> {{ 6 * 7 }} Grüße'
    svm = sim.ontap.svm
    svm.add_user("007", hostile), svm.add_policy("no", comment=hostile), svm.add_bucket("1.10", comment=hostile)
    svm.add_group("team", ["007"], ["ReadOnlyAccess"], hostile)

    run = roles.role("ontap_s3_audit", {"dest": "audit", "fail_on": ["key_never_expires", "key_expired"]})

    assert (run.code, "Key 1 of user 007 never expires" in run.results[-1]["msg"]) == (2, True), run.output
    page = Page((tmp_path / "audit/report.html").read_text())
    assert page.text.count(hostile) == 4
    assert not page.tags & {"script", "img", "link"}
    assert not page.attributes & {"src", "href"}
    purges = {"purge": True, "purge_groups": True, "purge_policies": True}
    roles.role("ontap_s3_access", purges, "-e", "@audit/access.yml").ok(changed=False)
    assert not sim.writes()


def test_a_null_in_an_entry_of_the_access_role_leaves_the_field_alone(sim, controller):
    sim.ontap.svm.add_group("g", ["root"], comment="kept")
    entry = {"name": "g", "state": None, "comment": None, "users": None}
    controller.role("ontap_s3_access", {"groups": [entry]}).ok(changed=False)
