# SPDX-License-Identifier: GPL-2.0
"""The package's codec, which needs no module."""

import sys

import pytest

import tcap

SRI = "sendRoutingInfoForSM"


def test_fields_have_python_types():
    fields = {"msisdn": "4477", "sm-RP-PRI": False, "serviceCentreAddress": "123",
              "gprsSupportIndicator": True, "sm-RP-MTI": 1, "sm-RP-SMEA": b"\1\2",
              "unknown-1": b"\x9e\0"}
    octets = tcap.encode(SRI, fields)
    assert octets.hex() == "3018800391447781010082039121f38700880101890201029e00"
    assert tcap.decode("shortMsgGatewayContext", 45, octets) == (SRI, fields)


def test_lists_and_what_is_left_out():
    events = [{"eventTypeBCSM": "oAnswer", "monitorMode": "interrupted"}] * 2
    octets = tcap.encode("requestReportBCSMEvent", {"bcsmEvents": events, "extensions": None})
    assert tcap.decode("capssf-scfGenericAC-v2", 23, octets)[1] == {"bcsmEvents": events}


def test_a_fault_has_its_field_and_offset():
    with pytest.raises(tcap.FieldError, match="msisdn at offset 2: a filler") as caught:
        tcap.decode("0.4.0.0.1.0.20.3", 45, bytes.fromhex("30058003914f77"))
    assert (caught.value.field, caught.value.offset) == ("msisdn", 2)


@pytest.mark.parametrize("value, error, cause", [
    (1.5, TypeError, "expected str"), ("1\0", tcap.FieldError, "NUL"),
    ("\udc80", UnicodeError, "surrogate"), ({1: 2}, TypeError, None),
    ("1" * 20000, tcap.FieldError, "octets of text"),
    (["1"] * 600, tcap.FieldError, "more than 512 fields")], ids=range(6))
def test_a_wrong_value_is_an_exception(value, error, cause):
    with pytest.raises(error, match=cause):
        tcap.encode(SRI, {"msisdn": value, "sm-RP-PRI": True, "serviceCentreAddress": "1"})


def test_a_value_that_holds_itself_is_refused():
    fields = {}
    fields["msisdn"] = fields
    with pytest.raises(TypeError, match="too deep"):
        tcap.encode(SRI, fields)


def test_a_text_becomes_parts():
    assert tcap.sms_parts("hi") == [{"coding": 0, "text": "hi"}]
    parts = tcap.sms_parts("Я" * 71, 9)
    assert [(len(part["text"]), part["coding"], *part["part"].values()) for part in parts] == \
        [(67, 8, 9, 1, 2), (4, 8, 9, 2, 2)]


def test_a_description_adds_an_operation():
    with pytest.raises(ValueError, match="no operation 'greet'"):
        tcap.encode("greet", {})
    with pytest.raises(ValueError, match="line 1: "):
        tcap.describe("operation greet")
    tcap.describe("family mine\ncontext talk 1 1.2.3\nsequence Hello\n  number 0 tbcd\n"
                  "operation greet 1 in talk argument Hello")
    assert tcap.encode("greet", {"number": "12"}).hex() == "3003800121"


def test_no_reference_is_kept():
    def work():
        octets = tcap.encode("connect", {"destinationRoutingAddress": ["1"], "carrier": bytes(4)})
        tcap.decode("capssf-scfGenericAC", 20, octets)
        tcap.sms_parts("a" * 200)
        try:
            tcap.decode("capssf-scfGenericAC", 20, b"\x30\0")
        except tcap.FieldError:
            pass

    work()
    before = sys.getallocatedblocks()
    for _ in range(2000):
        work()
    assert sys.getallocatedblocks() - before < 500
