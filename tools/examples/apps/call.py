#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""The switch's side of a prepaid call. It does not wait: the seconds are only reported."""

import asyncio
import sys

import tcap


async def call(network: str, address: str, service: str, caller: str, seconds: str) -> None:
    wanted, talked = 10 * int(seconds), 0
    async with tcap.Socket(address, network=network) as socket, socket.dialogue(service) as scp:
        scp.invoke("initialDP", serviceKey=1, callingPartyNumber=caller,
                   calledPartyBCDNumber="447700900124", eventTypeBCSM="collectedInfo")
        async for order in scp:
            if order.name == "releaseCall":
                print("out of credit")
            elif order.name == "applyCharging":
                granted = order["aChBillingChargingCharacteristics"]["timeDurationCharging"]
                if not talked:
                    scp.invoke("eventReportBCSM", eventTypeBCSM="oAnswer",
                               miscCallInfo={"messageType": "notification"})
                talked = min(talked + granted["maxCallPeriodDuration"], wanted)
                scp.invoke("applyChargingReport", timeDurationChargingResult={
                    "partyToCharge": {"receivingSideID": b"\1"}, "legActive": talked < wanted,
                    "timeInformation": {"timeIfNoTariffSwitch": talked}})
    print(f"talked for {talked // 10} s")


if len(sys.argv) != 6:
    sys.exit("usage: NETWORK ADDRESS SERVICE-ADDRESS CALLER SECONDS")
try:
    asyncio.run(call(*sys.argv[1:]))
except (tcap.Failure, OSError, ValueError) as error:
    sys.exit(f"no call: {error}")
