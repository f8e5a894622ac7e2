"""Work that ONTAP accepts now and finishes later."""

import uuid

from ..messages import Refusal, Reply
from .rest import error


class Jobs:
    def __init__(self):
        # A job ends at this many GETs, of any path, after its write. With 0, it ends within `return_timeout`.
        self.reads_to_finish = 1
        # The code and message with which the next jobs fail, instead of doing their work.
        self.failures = []
        self.failed_state = "failure"
        self.states, self._waiting = {}, {}

    def start(self, request, work):
        """`work` may raise a refusal, which becomes the job's failure."""
        job_id = str(uuid.uuid4())
        self.states[job_id] = {"uuid": job_id, "state": "running", "code": 0}
        self._waiting[job_id] = [self.reads_to_finish, work]
        if not self.reads_to_finish:
            self._finish(job_id)
        is_in_time = not self.reads_to_finish and int(request.query.get("return_timeout", 0)) > 0
        status = (201 if request.method == "POST" else 200) if is_in_time else 202
        return Reply(status, {"job": {"uuid": job_id, "_links": {"self": {"href": f"/api/cluster/jobs/{job_id}"}}}})

    def advance(self):
        for job_id, waiting in list(self._waiting.items()):
            waiting[0] -= 1
            if waiting[0] <= 0:
                self._finish(job_id)

    def finish_all(self):
        for job_id in list(self._waiting):
            self._finish(job_id)

    def _finish(self, job_id):
        _reads, work = self._waiting.pop(job_id)
        try:
            if self.failures:
                raise error(400, *self.failures.pop(0))
            work()
        except Refusal as refusal:
            cause = refusal.reply.body["error"]
            self.states[job_id].update(state=self.failed_state, code=int(cause["code"]), message=cause["message"])
        else:
            self.states[job_id].update(state="success", message="success")

    def show(self, job_id):
        if job_id not in self.states:
            raise error(404, 4, "entry doesn't exist", "uuid")
        return Reply(200, dict(self.states[job_id]))
