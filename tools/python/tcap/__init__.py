# SPDX-License-Identifier: MIT
"""SS7 TCAP, MAP and CAP for asyncio, on Linux's AF_TCAP sockets."""

from ._codec import (Context, Fields, Operation, decode, describe, encode, find_context,
                     sms_parts)
from ._core import FieldError
from ._dialogue import Dialogue, Invoke
from ._errors import (Aborted, Ended, Failure, OperationError, Refused, Rejected, Returned,
                      Timeout)
from ._socket import Socket

__all__ = [
    "Aborted", "Context", "Dialogue", "Ended", "Failure", "FieldError", "Fields", "Invoke",
    "Operation", "OperationError", "Refused", "Rejected", "Returned", "Socket", "Timeout",
    "decode", "describe", "encode", "find_context", "sms_parts",
]
