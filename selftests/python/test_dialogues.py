# SPDX-License-Identifier: GPL-2.0
"""Dialogues between two networks that a link joins."""

import asyncio
import contextlib
import gc
import json
import os
import signal
import subprocess

import pytest

import tcap

pytestmark = pytest.mark.usefixtures("networks")

SRI = "sendRoutingInfoForSM"
QUERY = {"msisdn": "4477", "sm-RP-PRI": True, "serviceCentreAddress": "123"}
ROUTE = {"imsi": "001010000000123", "locationInfoWithLMSI": {"networkNode-Number": "447700900900"}}
B = "pc=2,ssn=6"
ECHO = tcap.Operation(1, timeout=3600)


async def until(condition):
    while not condition():
        await asyncio.sleep(0.01)


def counter(network, name):
    listed = json.loads(subprocess.check_output(["tcapctl", "-j", "stats", "network", network]))
    return sum(each["counters"].get(name, 0) for each in listed)


@contextlib.asynccontextmanager
async def pair(handler, *contexts, networks=("a", "b")):
    """Gives the client. Afterwards nothing may be left, in the kernel or here."""
    async with tcap.Socket(network=networks[0]) as client, \
            tcap.Socket("ssn=6", network=networks[1]) as server:
        serving = asyncio.create_task(server.serve(handler, *contexts))
        await asyncio.sleep(0)
        yield client
        await until(lambda: not (client.open_dialogues or server.open_dialogues or server._handled))
        assert not client._dialogues and not server._dialogues
    await serving


async def hlr(dialogue):
    query = await dialogue.receive()
    if query["msisdn"] == QUERY["msisdn"]:
        query.result(ROUTE)
    else:
        query.error("absentSubscriberSM", absentSubscriberDiagnosticSM=2)


async def test_a_call_gives_a_result_or_an_exception():
    async with pair(hlr, SRI) as client:
        assert await client.call(B, SRI, QUERY) == ROUTE
        with pytest.raises(tcap.OperationError) as caught:
            await client.call(B, SRI, QUERY, msisdn="1")
        assert (caught.value.name, caught.value.code, caught.value.fields) == \
            ("absentSubscriberSM", 6, {"absentSubscriberDiagnosticSM": 2})
        with pytest.raises(tcap.FieldError, match="msisdn: missing"):
            await client.call(B, SRI)
        with pytest.raises(tcap.Refused):
            await client.call(B, "checkIMEI", imei="1" * 15, requestedEquipmentInfo="bmuef")
        with pytest.raises(OSError, match="no route"):
            await client.call("pc=3,ssn=6", SRI, QUERY)
        with pytest.raises(tcap.Returned):
            await client.call("pc=2,ssn=99", SRI, QUERY)


async def test_what_the_server_cannot_read_is_rejected():
    async with pair(hlr, SRI) as client:
        for operation, problem in (tcap.Operation(45), 2), (tcap.Operation(99), 1):
            with pytest.raises(tcap.Rejected) as caught:
                async with client.dialogue(B, "shortMsgGatewayContext") as dialogue:
                    await dialogue.call(operation, b"\5\0")
            assert (caught.value.problem_type, caught.value.problem) == (1, problem)


@pytest.mark.parametrize("version", [2, 1])
async def test_a_client_falls_back(version):
    seen = []

    async def old_hlr(dialogue):
        query = await dialogue.receive()
        seen.append((dialogue.context.version, query.fields))
        query.result(ROUTE)

    async with pair(old_hlr, f"shortMsgGatewayContext-v{version}") as client:
        assert await client.call(B, SRI, QUERY, gprsSupportIndicator=True) == ROUTE
        with pytest.raises(tcap.Refused):
            async with client.dialogue(B, "shortMsgGatewayContext-v3") as dialogue:
                await dialogue.call(SRI, QUERY)
    assert seen == [(version, QUERY)]


async def test_a_long_message_follows_an_empty_begin():
    async def switch(dialogue):
        message = await dialogue.receive()
        assert message["sm-RP-UI"]["deliver"]["text"] == "a" * 160
        message.result()

    before = [counter("a", name) for name in ("tc_tx_continue", "sccp_segmented")]
    async with pair(switch, "mt-forwardSM") as client:
        assert await client.call(
            B, "mt-forwardSM", unknown_1=b"\x9e\x1e" + bytes(30),
            sm_RP_DA={"imsi": ROUTE["imsi"]},
            sm_RP_OA={"serviceCentreAddressOA": "447700900001"},
            sm_RP_UI={"deliver": {"originator": "447700900124", "text": "a" * 160}}) == {}
    assert [counter("a", name) for name in ("tc_tx_continue", "sccp_segmented")] == \
        [before[0] + 1, before[1]]


async def test_a_result_in_segments_is_joined():
    triplets = [{"rand": bytes([n] * 16), "sres": bytes(4), "kc": bytes(8)} for n in range(3)]

    async def auc(dialogue):
        query = await dialogue.receive()
        for triplet in triplets:
            query.segment(authenticationSetList={"tripletList": [triplet]},
                          unknown_1=b"\x9e\1" + triplet["rand"][:1])
            await dialogue.flush()
        query.result()

    async with pair(auc, "sendAuthenticationInfo") as client:
        assert await client.call(B, "sendAuthenticationInfo", imsi=ROUTE["imsi"],
                                 numberOfRequestedVectors=3) == {
            "authenticationSetList": {"tripletList": triplets},
            "unknown-1": b"\x9e\1\0", "unknown-2": b"\x9e\1\1", "unknown-3": b"\x9e\1\2"}


async def test_a_named_server_gets_what_is_steered_to_it():
    async def steered(dialogue):
        (await dialogue.receive()).result(b"\4\1s")

    async def other(dialogue):
        (await dialogue.receive()).result(b"\4\1o")

    subprocess.run("tcapctl screen add 1 network b operation 7 steer application seven".split(),
                   check=True)
    try:
        async with pair(other) as client, \
                tcap.Socket("ssn=6", network="b", application="seven") as named:
            serving = asyncio.create_task(named.serve(steered))
            await asyncio.sleep(0)
            assert [await client.call(B, tcap.Operation(code)) for code in (7, 8)] == \
                [b"\4\1s", b"\4\1o"]
        await serving
    finally:
        subprocess.run("tcapctl screen delete 1 network b".split(), check=True)


async def test_both_ends_invoke_and_the_references_arrive():
    async def menu(dialogue):
        dialled = await dialogue.receive()
        reference = dialogue.information["map-open"]["destinationReference"]
        reply = await dialogue.call("unstructuredSS-Request", ussd_String="Имя?")
        dialled.result(ussd_String=f"{reference} {reply['ussd-String']}")

    async with pair(menu, "networkUnstructuredSsContext") as client, \
            client.dialogue(B, destination="00101,np=6") as dialogue:
        answer = dialogue.request("processUnstructuredSS-Request", ussd_String="*1#")
        async for question in dialogue:
            assert question["ussd-String"] == "Имя?"
            question.result(ussd_String="@$_")
        assert (await answer)["ussd-String"] == "00101,np=6 @$_"


async def test_cancelling_a_client_aborts_its_dialogue():
    held, outcome = asyncio.Event(), asyncio.get_running_loop().create_future()

    async def slow(dialogue):
        await dialogue.receive()
        await dialogue.call("informServiceCentre")
        with pytest.raises(tcap.Aborted) as caught:
            await dialogue.receive()
        outcome.set_result(caught.value.information)

    async def ask(client):
        async with client.dialogue(B) as dialogue:
            dialogue.invoke(SRI, QUERY)
            await dialogue.receive()
            held.set()
            await dialogue.receive()

    async with pair(slow, SRI) as client:
        task = asyncio.create_task(ask(client))
        await held.wait()
        task.cancel()
        assert await outcome == \
            {"map-userAbort": {"map-UserAbortChoice": {"userSpecificReason": True}}}


async def test_cancelling_a_server_or_failing_in_it_aborts():
    failures, started = [], asyncio.Event()

    async def handler(dialogue):
        if (await dialogue.receive()).parameter:
            raise KeyError("a bug")
        started.set()
        await asyncio.Event().wait()

    loop = asyncio.get_running_loop()
    loop.set_exception_handler(lambda _, context: failures.append(repr(context["exception"])))
    async with tcap.Socket(network="a") as client, tcap.Socket("ssn=6", network="b") as server:
        serving = asyncio.create_task(server.serve(handler))
        await asyncio.sleep(0)
        with pytest.raises(tcap.Aborted):
            await client.call(B, ECHO, b"\5\0")
        waiting = asyncio.create_task(client.call(B, ECHO))
        await started.wait()
        serving.cancel()
        with pytest.raises(tcap.Aborted):
            await waiting
        assert not server.open_dialogues and not client.open_dialogues
    assert failures == ["KeyError('a bug')"]


async def test_silence_is_a_timeout():
    release = asyncio.Event()
    async with pair(lambda _: release.wait()) as client:
        with pytest.raises(TimeoutError):
            await client.call(B, tcap.Operation(1, timeout=0.01))
        assert await client.call(B, tcap.Operation(1, op_class=2, timeout=0.01)) == b""
        release.set()


async def test_ansi_has_raw_and_correlated_operations():
    async def scp(dialogue):
        query = await dialogue.receive()
        assert "245-16-1" in dialogue.peer
        if query.code == "private:1":
            query.result(query.parameter)
        elif query.code == "private:2":
            query.error("private:9", b"\xf2\0")
        else:
            query.link(tcap.Operation("national:0x0401", op_class=4), b"\xf2\0")

    there = "pc=245-16-1,ssn=6"
    async with pair(scp, networks=("ansi", "ansi")) as client:
        assert await client.call(there, tcap.Operation("private:1"), b"\xf2\2\5\0") == b"\xf2\2\5\0"
        with pytest.raises(tcap.OperationError, match="error private:9"):
            await client.call(there, tcap.Operation("private:2"))
        async with client.dialogue(there) as dialogue:
            dialogue.invoke(tcap.Operation("national:0x8301"))
            assert [(each.code, each.linked_id) async for each in dialogue] == [
                ("national:1025", 1)]


async def test_a_dialogue_is_only_used_inside_with():
    async with tcap.Socket(network="a") as client:
        with pytest.raises(RuntimeError, match="async with"):
            await client.dialogue(B).call(ECHO)


async def test_a_full_link_slows_the_senders_and_loses_nothing():
    """Nothing crosses loopback while it is down, so the link fills."""
    parameter = b"\4\x81\xc8" + bytes(200)
    echo = subprocess.Popen(["tcap-echo", "--network", "b"])
    try:
        await until(lambda: subprocess.check_output(["tcapctl", "socket", "show", "listening"]))
        async with tcap.Socket(network="a") as client:
            subprocess.run(["ip", "link", "set", "lo", "down"], check=True)
            calls = [asyncio.create_task(client.call(B, ECHO, parameter)) for _ in range(300)]
            await until(lambda: client._senders)
            assert client.open_dialogues < len(calls) and not any(call.done() for call in calls)
            for call in calls[::3]:
                call.cancel()
            subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
            results = await asyncio.gather(*calls, return_exceptions=True)
            assert results.count(parameter) == 200
            assert not client.open_dialogues and not client._dialogues
    finally:
        os.kill(echo.pid, signal.SIGTERM)
        echo.wait()
    del calls, call, results
    gc.collect()
    assert not [each for each in gc.get_objects()
                if isinstance(each, tcap.Dialogue) and not each.over]
