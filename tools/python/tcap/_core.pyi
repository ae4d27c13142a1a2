# SPDX-License-Identifier: MIT
from typing import Any, NewType

Capsule = NewType("Capsule", object)
# A local code, the octets of an object identifier, or text.
Ident = int | bytes | str | None
# Name, version, identifier, whether a Begin leaves it out.
ContextParts = tuple[str, int, Ident, bool, Capsule]
# Type, ID, code, parameter, flags, linked ID; class and timeout, or problem type and problem.
Component = tuple[int, int, Ident, bytes, int, int, int, int]
# Type, handle, flags, components, context, user information, sender, reason, cause, datagram.
Event = tuple[int, int, int, list[Component], Ident, bytes, bytes, int, int, bytes]

UNI: int
BEGIN: int
CONTINUE: int
END: int
U_ABORT: int
NOTICE: int
F_RETURN: int
F_SEQUENCE: int
F_PREARRANGED: int
F_NO_SEGMENT: int
F_FINAL: int
INVOKE: int
RESULT: int
ERROR: int
REJECT: int
CANCEL: int
C_NOT_LAST: int
C_LINKED: int
C_NO_ID: int
C_LOCAL_REJECT: int
PROBLEM_INVOKE: int
PROBLEM_RESULT: int
PROBLEM_ERROR: int
REASON_CONTEXT: int
REASON_CAUSE: int
REASON_GUARD: int
GUARD: int
DRAIN: int
DIALOGUES: int
VARIANT_ANSI: int

class FieldError(ValueError):
    field: str
    offset: int | None
    undescribed: bool

def format_code(code: Ident, /) -> str: ...
def parse_address(text: str, pc_format: int, /) -> bytes: ...
def format_address(address: bytes, pc_format: int, /) -> str: ...
def open(network: str | None, address: bytes, shared: bool, application: str | None,
         /) -> tuple[int, int]: ...
def listen(fd: int, /) -> None: ...
def set_option(fd: int, option: int, value: int, /) -> None: ...
def get_option(fd: int, option: int, /) -> int: ...
def describe(text: str, /) -> None: ...
def context(text: str, /) -> ContextParts | None: ...
def context_for(operation: str, /) -> ContextParts | None: ...
def encode(context: Capsule | None, role: int, name: str, fields: dict[str, Any], /
           ) -> tuple[Ident, bytes, int, int]: ...
def decode(context: Capsule | None, role: int, code: Ident, parameter: bytes, /
           ) -> tuple[str, dict[str, Any]]: ...
def opening(context: Capsule, destination: str | None, origination: str | None, /) -> bytes: ...
def information(context: Capsule | None, user_info: bytes, /) -> dict[str, Any]: ...
def split_text(text: str, /) -> tuple[int, list[str]]: ...
def send(fd: int, type: int, handle: int, flags: int, peer: bytes, context: Ident,
         user_info: bytes, components: list[Component], /) -> int: ...
def flush(fd: int, /) -> None: ...
def receive(fd: int, /) -> tuple[Event, ...]: ...
def agree(begin: bytes, newest: Capsule, /) -> ContextParts | None: ...
def fallback(event: bytes, proposed: Capsule | None, /) -> ContextParts | None: ...
def refuse(fd: int, begin: bytes, /, *served: Capsule | None) -> None: ...
def abort(fd: int, handle: int, context: Capsule | None, /) -> None: ...
