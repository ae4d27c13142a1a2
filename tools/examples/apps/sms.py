#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""An SMS sender: asks the HLR where a subscriber is, and delivers a text of any length there."""

import asyncio
import sys

import tcap

CENTRE = "447700900001"


async def send(network: str, address: str, hlr: str, number: str, text: str) -> None:
    async with tcap.Socket(address, network=network) as socket:
        route = await socket.call(hlr, "sendRoutingInfoForSM", msisdn=number, sm_RP_PRI=True,
                                  serviceCentreAddress=CENTRE)
        switch = route["locationInfoWithLMSI"]["networkNode-Number"]
        parts = tcap.sms_parts(text)
        async with socket.dialogue(f"gt={switch},ssn=8") as dialogue:
            for part in parts:
                more = part is not parts[-1]
                await dialogue.call(
                    "mt-forwardSM", sm_RP_DA={"imsi": route["imsi"]},
                    sm_RP_OA={"serviceCentreAddressOA": CENTRE}, moreMessagesToSend=more,
                    sm_RP_UI={"deliver": {"originatorName": "Example", "more": more, **part}})
    print(f"parts delivered: {len(parts)}")


if len(sys.argv) != 6:
    sys.exit("usage: NETWORK ADDRESS HLR-ADDRESS NUMBER TEXT")
try:
    asyncio.run(send(*sys.argv[1:]))
except (tcap.Failure, OSError, ValueError) as error:
    sys.exit(f"not delivered: {error}")
