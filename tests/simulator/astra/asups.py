import io
import json
import random
import tarfile
from datetime import UTC, datetime, timedelta

from ..messages import Reply
from .collection import FLAG, METADATA, TIME, Collection, closed, invalid, labels_in, problem, stamp

_POST = {
    "upload": FLAG,
    "dataWindowStart": TIME,
    "dataWindowEnd": TIME,
    "metadata": closed(METADATA, "labels", "creationTimestamp", "modificationTimestamp", "createdBy"),
}


def _details(state, text):
    if state == "completed":
        return []
    return [{"type": "https://example.org/stateDetails/1", "title": state.title(), "detail": text}]


class Asups(Collection):
    kind, versions = "asup", ("1.0",)
    methods, parameters = ("GET", "POST"), ("include", "limit")

    def __init__(self, folder):
        super().__init__()
        self.folder = folder
        # Each stage finishes at this many GETs after it began.
        self.reads_per_stage = 2
        self.creation_outcome, self.upload_outcome = "completed", "completed"
        self.keeps_labels = True
        self.size = 64 * 1024
        self._reads = {}

    def add(self, start=None, end=None, labels=(), **fields):
        end = end or datetime.now(UTC)
        window = {"dataWindowStart": stamp(start or end - timedelta(hours=24)), "dataWindowEnd": stamp(end)}
        state = {"creationState": "completed", "creationStateDetails": [], "upload": "false", "triggerType": "manual"}
        return self.store({**state, **window, **fields}, labels)

    def now(self):
        return datetime.now(UTC)

    def create(self, request):
        body = self.body_of(request, _POST, "upload")
        now = self.now()
        end = datetime.fromisoformat(body.get("dataWindowEnd", stamp(now)))
        start = datetime.fromisoformat(body.get("dataWindowStart", stamp(end - timedelta(hours=24))))
        if not now - timedelta(days=7) <= start < end:
            raise invalid("dataWindowStart", "must be before the end, and at most 7 days back")
        if any(item["creationState"] == "running" for item in self.all()):
            raise problem(37)
        upload = {"uploadState": "pending", "uploadStateDetails": []} if body["upload"] == "true" else {}
        labels = labels_in(request.body) if self.keeps_labels else ()
        return self.add(start, end, labels, creationState="running", upload=body["upload"], **upload)

    def advance(self):
        for item in self.all():
            reads = self._reads[item["id"]] = self._reads.get(item["id"], 0) + 1
            if reads >= self.reads_per_stage:
                self._reads[item["id"]] = 0
                self._finish_stage(item)

    def _finish_stage(self, item):
        if item["creationState"] == "running":
            item["creationState"] = self.creation_outcome
            item["creationStateDetails"] = _details(self.creation_outcome, "The logs of node 2 were not readable.")
            if item["upload"] == "true":
                item["uploadState"] = "blocked" if self.creation_outcome == "failed" else "running"
        elif item.get("uploadState") == "running":
            item["uploadState"] = self.upload_outcome
            item["uploadStateDetails"] = _details(self.upload_outcome, "No licence allows the upload.")

    def handle_item(self, request, item):
        accept = request.headers.get("Accept", "*/*")
        if item["creationState"] in ("completed", "partial") and ("*/*" in accept or "application/gzip" in accept):
            return Reply(200, self.archive(item), "application/gzip")
        return super().handle_item(request, item)

    def archive(self, item):
        path = self.folder / f"{item['id']}.tgz"
        if not path.exists():
            block = random.Random(item["id"]).randbytes(min(self.size, 1024 * 1024))
            parts = {"manifest.json": json.dumps({"id": item["id"]}).encode()}
            parts.update({f"logs/{number}.log": block for number in range(self.size // len(block))})
            with tarfile.open(path, "w:gz", compresslevel=0) as archive:
                for name, data in parts.items():
                    entry = tarfile.TarInfo(name)
                    entry.size = len(data)
                    archive.addfile(entry, io.BytesIO(data))
        return path
