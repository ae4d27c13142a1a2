#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""NETWORK ADDRESS SERVER WINDOW COUNT: one end of the exchange. A count of 0 is the server."""

import asyncio
import sys
import time

import tcap

WARM_UP = 2000
MSISDN, IMSI, SWITCH = "447700900123", "001010000000123", "447700900900"


async def answer(dialogue):
    query = await dialogue.receive()
    assert query["msisdn"] == MSISDN
    query.result(imsi=IMSI, locationInfoWithLMSI={"networkNode-Number": SWITCH})


async def ask(socket, server, turns):
    for _ in turns:
        route = await socket.call(server, "sendRoutingInfoForSM", msisdn=MSISDN, sm_RP_PRI=True,
                                  serviceCentreAddress="447700900001")
        assert route["imsi"] == IMSI
        assert route["locationInfoWithLMSI"]["networkNode-Number"] == SWITCH


async def measure(socket, server, window, count):
    turns, start = iter(range(count)), time.monotonic_ns()
    await asyncio.gather(*(ask(socket, server, turns) for _ in range(window)))
    return (time.monotonic_ns() - start) / count


async def main(network, address, server, window, count):
    async with tcap.Socket(address, network=network) as socket:
        if int(count):
            await measure(socket, server, int(window), WARM_UP)
            print(await measure(socket, server, int(window), int(count)))
        else:
            asyncio.get_running_loop().call_soon(lambda: print(0, flush=True))
            await socket.serve(answer, "sendRoutingInfoForSM")


asyncio.run(main(*sys.argv[1:]))
