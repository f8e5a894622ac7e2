"""The S3 server against ONTAP: the rules that depend on what it holds, its deletion, and its restart."""

from __future__ import annotations

from ..._core import interruption
from ..._core.data import Plan, Record, Request, Task
from ..._core.errors import Failure, as_failure
from ..._core.reconcile import reconcile
from ..._core.suggestions import some_of
from ..._core.times import seconds_in
from ..rest.error_codes import STOP_IT_FIRST
from ..rest.inventory import Inventory
from ..rest.jobs import send_and_wait
from ..rest.named import NamedResource
from ..rest.releases import HTTPS_SETTINGS, SERVER_OPTIONS
from . import lock_periods
from .plan import LISTENER_SETTINGS, differing, parse, plan_server
from .reading import LOCK_LIMITS, find


class Server(NamedResource):
    kind = "server"

    def __init__(self, inventory: Inventory, wanted: Record, may_restart: bool = False) -> None:
        super().__init__(inventory, wanted)
        self.may_restart = may_restart

    def read(self) -> Record | None:
        return next(iter(find(self.client)), None)

    def plan(self, current: Record | None) -> Plan:
        plan = plan_server(self.wanted, current)
        if not (plan.writes and plan.after):
            return plan
        changes = differing(self.wanted, current or {})
        for option in sorted(changes.keys() & SERVER_OPTIONS):
            self.client.require(SERVER_OPTIONS[option], option)
        if current is None or changes.keys() & {"is_https_enabled"}:
            self._check_certificate(plan.after)
        if current and changes.keys() & {"name", *LOCK_LIMITS}:
            self._check_buckets(changes)
        keeps_running = current and current.get("enabled") and plan.after.get("enabled")
        return plan._replace(check_mode_warnings=self._about_a_restart(changes) if keeps_running else ())

    def _check_certificate(self, after: Record) -> None:
        lacks_one = after.get("is_https_enabled", True) and not after.get("certificate_name")
        if lacks_one and self.client.is_at_least(HTTPS_SETTINGS):
            raise Failure("An S3 server with HTTPS needs certificate_name. Set that, or is_https_enabled: false.")

    def _check_buckets(self, changes: Record) -> None:
        for name, bucket in (self.inventory.known("bucket") or {}).items():
            if f"{changes.get('name', '')}.".lower().startswith(f"{name}."):
                raise Failure(f"name must not begin with the name of a bucket, as it does with {name}. Choose another.")
            period = bucket["retention"]["default_period"]
            if broken := lock_periods.broken_limit(period, changes):
                raise Failure(f"Bucket {name} locks objects for {period}, which would be {broken}. Change it first.")

    def _about_a_restart(self, changes: Record) -> tuple[str, ...]:
        options = ", ".join(option for option in LISTENER_SETTINGS if option in changes)
        outcome = "stops it for a moment" if self.may_restart else "fails, unless you set allow_restart: true"
        return (
            (f"ONTAP may take {options} only while the server is stopped. A real run then {outcome}.",)
            if options
            else ()
        )

    def send(self, write: Request, current: Record | None) -> None:
        if current is None:
            self.client.create_server(write.body or {})
        else:
            self.client.send(write)


class NoServer(Server):
    def plan(self, current: Record | None) -> Plan:
        if current is None:
            return Plan(None)
        buckets, users = self.inventory.known("bucket"), self.inventory.known("user")
        if buckets is None or users is None:
            raise Failure("The login may not list the buckets and users, so the server is not deleted. Grant it that.")
        for kind, names in (("buckets", list(buckets)), ("users", [name for name in users if name != "root"])):
            if names:
                raise Failure(f"The S3 server still has {kind}: {some_of(names)}. Delete them first.")
        # By default ONTAP deletes the users and buckets too, among them any that were made a moment ago.
        return Plan(None, [Request("DELETE", (), {"delete_all": "false"})])

    def send(self, write: Request, current: Record | None) -> None:
        send_and_wait(self.client, write, self.wanted["wait_timeout"], lambda: self.read() is None)


def ensure_server(task: Task, inventory: Inventory) -> Record | None:
    params, wanted = task.params, parse(task.params)
    if params["state"] == "absent":
        return reconcile(task, NoServer(inventory, {"wait_timeout": seconds_in(params, "wait_timeout")}))
    try:
        return reconcile(task, Server(inventory, wanted, params["allow_restart"]))
    except Failure as failure:
        if failure.fields.get("code") != STOP_IT_FIRST or not params["allow_restart"]:
            raise
    return _change_while_stopped(task, inventory, wanted)


def _change_while_stopped(task: Task, inventory: Inventory, wanted: Record) -> Record | None:
    """The diff stays that of the change itself, so the stop and the start have a task of their own."""
    restart = task.for_one_step()
    interruption.defer()
    failure = None
    try:
        reconcile(restart, Server(inventory, {**wanted, "enabled": False}))
    except Exception as error:
        failure = as_failure(error)
    try:
        with interruption.ignored():
            started = reconcile(restart, Server(inventory, {"enabled": True}))
    except Failure as not_started:
        not_started.msg = (
            f"{failure.msg + ' ' if failure else ''}The S3 server may still be stopped: start it with enabled: true. "
            + not_started.msg
        )
        raise
    finally:
        task.changed |= restart.changed
        task.warn(*restart.warnings)
    if failure:
        failure.msg += " The S3 server is running again."
        raise failure
    return started
