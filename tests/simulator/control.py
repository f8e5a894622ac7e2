"""`/simulator/…`, for scripts and playbooks that cannot reach into the simulator's objects."""

from .messages import Reply


def handle(simulator, request):
    match request.method, request.path[1:]:
        case "GET", ["requests"]:
            return Reply(200, [{"method": one.method, "target": one.target} for one in simulator.requests()])
        case "GET", ["state"]:
            return Reply(200, _state(simulator))
        case "POST", ["faults"]:
            try:
                simulator.inject(**request.body)
            except TypeError as error:
                return Reply(400, {"error": str(error)})
            return Reply(204)
        case "POST", ["events"]:
            return Reply(201, simulator.astra.events.add(**(request.body or {})))
    return Reply(404, {"error": "Use GET requests, GET state, POST faults or POST events."})


def _state(simulator):
    """With the secrets, which the real APIs never show again."""
    astra = simulator.astra
    return {
        "asups": astra.asups.all(),
        "settings": {setting["name"]: setting for setting in astra.settings.all()},
        "buckets": {bucket["name"]: bucket for bucket in astra.buckets.all()},
        "certificates": astra.certificates.all(),
        "subscriptions": astra.subscriptions.all(),
        "credentials": {
            one["name"]: {**one, "secret": astra.credentials.secret(one["id"])} for one in astra.credentials.all()
        },
        "svms": {
            svm.name: {kind: getattr(svm, kind) for kind in ("server", "users", "groups", "policies", "buckets")}
            for svm in simulator.ontap.svms.values()
        },
    }
