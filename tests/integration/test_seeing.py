"""The trace, the progress lines and the diffs."""

import re

from tests.support.ansible import OWN_LOGINS, logins, task

LINE = r"(GET|POST) https://127\.0\.0\.1:\d+(/\S+) -> (\d+|no reply) in \d+ ms, try (\d)"


def test_each_request_has_its_line_and_bodies_need_more_verbosity(sim, ansible):
    sim.inject(path="/svm/svms", drop=True)
    sim.inject(path="/svm/svms", status=503)
    run = ansible.play([task("ontap_s3_policy", name="rw")], "-vvv").ok(changed=True)
    lines = "\n".join(run.results[0].get("requests", [run.output]))
    traced = re.findall(LINE, lines)
    assert [(method, target) for method, target, _status, _try in traced] == [
        (request.method, request.target) for request in sim.requests()
    ]
    assert [line[2:] for line in traced[:3]] == [("no reply", "1"), ("503", "2"), ("200", "3")]
    assert ("requests" in run.results[0], "  received " in lines) == (not ansible.in_controller, False)


def test_nothing_is_traced_unasked_or_under_no_log(ansible):
    quiet = ansible.play([task("ontap_s3_user_info")], "-vv").ok()
    hidden = ansible.play([task("ontap_s3_policy", {"no_log": True}, name="rw")], "-vvvvv", "--diff").ok()
    for run in (quiet, hidden):
        assert not re.search(f"{LINE}|policy rw", run.output)


def test_a_diff_is_headed_by_kind_and_name(sim, controller):
    sim.ontap.svm.add_user("old")
    group = {"name": "team", "users": ["ann"], "policies": ["rw"]}
    declared = {"policies": [{"name": "rw"}], "users": ["ann"], "groups": [group], "purge": True}
    tasks = [task("ontap_s3_user", name="backup"), task("ontap_s3_access", **declared)]
    run = controller.play(tasks, "--check", "--diff").ok(changed=True)
    headers = re.findall(r"^\+\+\+ after: (.*)", run.output, re.MULTILINE)
    assert sorted(headers) == ["group team", "policy rw", "user ann", "user backup", "user old"]


def test_long_work_says_what_it_is_doing(new_sim, controller):
    sims = {name: new_sim() for name in ("slow", "hidden", "quick", "batch")}
    for name in ("slow", "hidden"):
        sims[name].inject(path="/svm/svms", late=6)
    sims["batch"].inject(method="POST", late=2, times=4)
    users = "{{ ['a', 'b', 'c', 'd'] if inventory_hostname == 'batch' else ['a'] }}"
    batch = task("ontap_s3_user_batch", {"no_log": "{{ inventory_hostname == 'hidden' }}"}, users=users, concurrency=1)
    play = {"hosts": "all", "module_defaults": OWN_LOGINS, "tasks": [batch]}

    run = controller.plays([play], {name: logins(sim) for name, sim in sims.items()}).ok(changed=True)

    said = dict(re.findall(r"^<(\w+)> (.*) \(\d+ s so far\)", run.output, re.MULTILINE))
    assert said.keys() == {"slow", "batch"}
    assert said["slow"] == f"waiting for GET https://{sims['slow'].hostname}/api/svm/svms"
    assert re.fullmatch("making changes, [1-3] of 4 done", said["batch"])
