#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""A switch whose subscribers' telephones print their short messages."""

import asyncio
import sys

import tcap


async def take_messages(dialogue: tcap.Dialogue) -> None:
    text = ""
    async for invoke in dialogue:
        message = invoke["sm-RP-UI"].get("deliver", {})
        text += message.get("text", "")
        invoke.result()
        if not invoke.fields.get("moreMessagesToSend"):
            sender = message.get("originator") or message.get("originatorName")
            print(f"{sender!r} to {invoke['sm-RP-DA'].get('imsi')}: {text!r}", flush=True)
            return


async def main(network: str, address: str) -> None:
    await tcap.Socket(address, network=network).serve(take_messages, "mt-forwardSM")


if len(sys.argv) != 3:
    sys.exit("usage: NETWORK ADDRESS")
asyncio.run(main(*sys.argv[1:]))
