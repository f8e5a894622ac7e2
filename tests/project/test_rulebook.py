import shutil
import subprocess
import time

import pytest

from tests.support import UNKNOWN_ID


@pytest.mark.skipif(not shutil.which("java"), reason="ansible-rulebook needs Java, and there is none on the PATH")
def test_one_incident_gives_one_bundle(sim, shell, tmp_path):
    sim.astra.events.add(severity="critical")
    (tmp_path / "hosts").write_text("localhost ansible_connection=local\n")
    (tmp_path / "vars.yml").write_text("astra_events_interval: 0.3\n")
    command = ["ansible-rulebook", "-r", "storageops.netapp.astra_support_case", "-i", "hosts", "-e", "vars.yml"]
    log, cases = tmp_path / "log", tmp_path / "astra-support-cases"

    def wait_for(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert process.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)

    with log.open("w") as output:
        env = shell.environment(HOME=str(tmp_path))
        process = subprocess.Popen(
            command, cwd=tmp_path, env=env, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )
    try:
        wait_for(lambda: len(sim.log) > 2)
        for severity, correlation_id in (("critical", UNKNOWN_ID), ("warning", None), ("critical", UNKNOWN_ID)):
            sim.astra.events.add(severity=severity, **({"correlationID": correlation_id} if correlation_id else {}))
        last = sim.astra.events.add(severity="critical")["correlationID"]
        wait_for(lambda: log.read_text().count("PLAY RECAP") >= 2 and (cases / last / "report.html").exists())
    finally:
        process.kill()
        process.wait()
    names = [bundle["metadata"]["labels"][0]["value"] for bundle in sim.astra.asups.all()]
    assert names == [UNKNOWN_ID, last]
    assert log.read_text().count("PLAY [") == 2
    assert list((cases / UNKNOWN_ID).glob("*.tgz"))
