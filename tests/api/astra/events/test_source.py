import asyncio
import runpy
import sys
from contextlib import asynccontextmanager

import pytest

from tests.support import UNKNOWN_ID, installed


@asynccontextmanager
async def following(**args):
    main = runpy.run_path(str(installed() / "extensions/eda/plugins/event_source/astra_events.py"))["main"]
    queue = asyncio.Queue()
    source = asyncio.create_task(main(queue, {"interval": 0.02, "max_retries": 0, **args}))
    async with asyncio.timeout(30):
        yield queue, source
    source.cancel()


async def until(condition):
    while not condition():
        await asyncio.sleep(0.01)


async def drained(sim, queue, count):
    """The next events, once some more polls have shown that none comes twice."""
    taken = [(await queue.get())["sequence_count"] for _ in range(count)]
    requests = len(sim.log)
    await until(lambda: len(sim.log) > requests + 4)
    assert queue.empty()
    return taken


def test_it_starts_from_now_and_rides_out_an_outage(sim, caplog):
    sim.astra.events.fill(98)
    sim.astra.events.compares_as_text = True

    async def scenario():
        async with following(severity=["critical"]) as (queue, _source):
            assert await drained(sim, queue, 0) == []
            stall = sim.inject(stall=60, status=503)
            await until(lambda: stall.hits)  # Gets here only if the stalled poll leaves the loop free.
            sim.inject(status=503, times=2), sim.inject(drop=True), sim.inject(status=200)
            for severity in ("critical", "warning", "critical"):
                sim.astra.events.add(severity=severity)
            sim.stopping.set()
            assert await drained(sim, queue, 2) == [99, 101]

    asyncio.run(scenario())
    assert caplog.text.count("will try again") == 5


def test_it_catches_up_from_after_sequence(sim):
    sim.astra.events.fill(2100)

    async def scenario():
        async with following(after_sequence=5) as (queue, _source):
            assert await drained(sim, queue, 2095) == list(range(6, 2101))

    asyncio.run(scenario())


def test_an_outage_at_the_start_loses_nothing(sim):
    sim.astra.events.fill(3)
    sim.inject(status=503, meanwhile=sim.astra.events.add)

    async def scenario():
        async with following() as (queue, _source):
            assert await drained(sim, queue, 1) == [4]

    asyncio.run(scenario())


@pytest.mark.parametrize(("args", "cause"), [({"api_token": "revoked-1"}, "make a new token"), ({"typo": 1}, "typo")])
def test_it_stops_with_a_clear_message(sim, args, cause):
    async def scenario():
        async with following(**args) as (_queue, source):
            await source

    with pytest.raises(RuntimeError, match=cause) as stopped:
        asyncio.run(scenario())
    assert "revoked-1" not in str(stopped.value)
    assert len(sim.log) <= 1


@pytest.mark.parametrize("condition", [{"filter": "class eq 'user'"}, {"resource_id": UNKNOWN_ID}])
def test_an_idle_source_reads_only_the_newest_events(sim, condition):
    for _ in range(6000):
        sim.astra.events.add(resourceID=UNKNOWN_ID)

    async def scenario():
        async with following(**condition) as (queue, _source):
            await drained(sim, queue, 0)
            sim.astra.events.add(resourceID=UNKNOWN_ID)
            assert await drained(sim, queue, 1) == [6001]

    asyncio.run(scenario())
    assert max(len(exchange.reply.body["items"]) for exchange in sim.log if exchange.reply) <= 100


def test_cancelling_ends_it_while_astra_stalls(sim):
    stall = sim.inject(stall=600, times=99)

    async def scenario():
        async with following(max_retries=4, request_timeout=600):
            await until(lambda: stall.hits)

    asyncio.run(scenario())  # It would wait here for a thread of its own executor.
    assert stall.hits == 1


def test_a_restart_with_a_bookmark_leaves_no_gap(sim, tmp_path):
    sim.astra.events.fill(3)

    async def run_once(count, **args):
        async with following(bookmark=str(tmp_path / "bookmark"), **args) as (queue, _source):
            return await drained(sim, queue, count)

    assert asyncio.run(run_once(0)) == []
    sim.astra.events.fill(2)
    assert asyncio.run(run_once(2, since="1s")) == [4, 5]
    sim.astra.events.add()
    assert asyncio.run(run_once(1, after_sequence=1)) == [6]


def test_it_goes_back_after_a_restore(sim, caplog):
    sim.astra.events.fill(10)

    async def scenario():
        async with following() as (queue, _source):
            await drained(sim, queue, 0)
            with sim.lock:
                sim.astra.events.restore(4)
                sim.astra.events.fill(3)
            assert await drained(sim, queue, 3) == [5, 6, 7]

    asyncio.run(scenario())
    assert caplog.text.count("goes on after event 4") == 1


def test_without_requests_it_names_the_library(monkeypatch):
    monkeypatch.setitem(sys.modules, "requests", None)

    async def scenario():
        async with following(hostname="localhost", account_id=UNKNOWN_ID, api_token="token-1") as (_queue, source):
            await source

    with pytest.raises(RuntimeError, match="library requests"):
        asyncio.run(scenario())
