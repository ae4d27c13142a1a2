#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""A prepaid service on CAP: lets a call last as long as the caller has credit."""

import asyncio
import sys

import tcap

SLICE = 600
credit = {"447700900123": 900}  # in tenths of a second, as CAP counts


async def charge(dialogue: tcap.Dialogue) -> None:
    caller = (await dialogue.receive()).fields.get("callingPartyNumber", "").split(",")[0]
    spent = 0
    while credit.get(caller, 0) > 0:
        # What is granted is taken at once, so that two calls cannot spend it twice.
        granted = min(credit[caller], SLICE)
        credit[caller] -= granted
        dialogue.invoke("applyCharging", aChBillingChargingCharacteristics={
            "timeDurationCharging": {"maxCallPeriodDuration": granted}})
        if not spent:
            dialogue.invoke("requestReportBCSMEvent", bcsmEvents=[
                {"eventTypeBCSM": "oAnswer", "monitorMode": "notifyAndContinue"}])
            dialogue.invoke("continue")
        spent += granted
        while (event := await dialogue.receive()).name != "applyChargingReport":
            pass
        report = event["timeDurationChargingResult"]
        if not report.get("legActive", True):
            credit[caller] += spent - report["timeInformation"].get("timeIfNoTariffSwitch", spent)
            return
    dialogue.invoke("releaseCall", allCallSegments=31)


async def main(network: str, address: str) -> None:
    await tcap.Socket(address, network=network).serve(charge, "initialDP")


if len(sys.argv) != 3:
    sys.exit("usage: NETWORK ADDRESS")
asyncio.run(main(*sys.argv[1:]))
