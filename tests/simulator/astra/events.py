import random
from datetime import UTC, datetime, timedelta

from .collection import ACCOUNT_ID, Collection, new_id, stamp

_ROUTINE = (
    ("astra.app.snapshot.completed", "Snapshot completed", "system", "scheduler"),
    ("astra.app.backup.completed", "Backup completed", "system", "scheduler"),
    ("astra.app.updated", "App changed", "user", "api"),
    ("astra.user.login", "User signed in", "security", "identity"),
)
# Severity, name, summary, description, corrective action.
_TROUBLE = (
    ("warning", "astra.bucket.slow", "Bucket answers slowly", "Uploads to bucket backups took over 30 seconds.", None),
    (
        "warning",
        "astra.app.backup.retried",
        "Backup is being retried",
        "The backup of app payments was interrupted, and has started again.",
        "Check the network between the cluster and the bucket.",
    ),
    (
        "critical",
        "astra.app.backup.failed",
        "Backup failed",
        "The backup of app payments failed: bucket backups refused the access key.",
        "Update the bucket's credential, then run the backup again.",
    ),
)


class Events(Collection):
    kind, versions = "event", ("1.4",)
    methods, parameters = ("GET",), ("include", "limit", "filter", "orderBy", "skip", "count", "continue")

    def __init__(self):
        super().__init__()
        self.sequence = 0
        self._app, self._selections = new_id(), {}

    def add(self, **fields):
        self.sequence += 1
        self._selections.clear()
        event = {
            "name": "astra.app.updated",
            "sequenceCount": self.sequence,
            "summary": "App changed",
            "description": "An app's settings were changed.",
            "eventTime": stamp(),
            "source": "api",
            "resourceID": self._app,
            "additionalResourceIDs": [],
            "resourceType": "application/astra-app",
            "correlationID": new_id(),
            "severity": "informational",
            "class": "user",
            "accountID": ACCOUNT_ID,
            **fields,
        }
        return self.store({name: value for name, value in event.items() if value is not None})

    def fill(self, count, span=timedelta(hours=23)):
        """Routine events up to now, with an incident every so often."""
        chance, start = random.Random(count), datetime.now(UTC) - span
        incident, correlation_id = [], None
        for number in range(count):
            name, summary, event_class, source = chance.choice(_ROUTINE)
            fields = {"name": name, "summary": summary, "description": f"{summary}.", "class": event_class}
            if not incident and chance.random() < 0.03:
                incident, correlation_id = list(_TROUBLE[: chance.randint(1, 3)]), new_id()
            if incident:
                fields = dict(zip(("severity", "name", "summary", "description", "correctiveAction"), incident.pop(0)))
                fields.update({"correlationID": correlation_id, "class": "system"})
            self.add(eventTime=stamp(start + span * number / count), source=source, **fields)

    def expire(self, sequences):
        gone = set(sequences)
        self.items = {key: event for key, event in self.items.items() if event["sequenceCount"] not in gone}
        self._selections.clear()

    def restore(self, sequence):
        """As from a backup that was taken after this event."""
        self.expire(range(sequence + 1, self.sequence + 1))
        self.sequence = sequence

    def selected(self, condition, order):
        """Remembered between pages, as a database's index would be."""
        key = (condition, order, self.compares_as_text, self.sorts_as_text)
        if key not in self._selections:
            self._selections[key] = super().selected(condition, order)
        return self._selections[key]

    def frozen(self, page):
        return page  # Events never change.
