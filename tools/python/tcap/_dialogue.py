# SPDX-License-Identifier: MIT
"""One dialogue. The kernel runs the state machines; this pairs answers with their waiters."""

from __future__ import annotations

import asyncio
import errno
from types import TracebackType
from typing import TYPE_CHECKING, Any, overload

from . import _core
from ._codec import Context, Fields, Operation, context_for, known_context, public_code
from ._core import (BEGIN, C_LINKED, C_LOCAL_REJECT, C_NO_ID, C_NOT_LAST, CANCEL, CONTINUE, END,
                    ERROR, F_FINAL, F_NO_SEGMENT, INVOKE, REJECT, RESULT, FieldError)
from ._errors import Aborted, Ended, OperationError, Refused, Rejected, Returned, Timeout

if TYPE_CHECKING:
    from ._socket import Socket

UNREAD_MAX = 1024
INVOKE_IDS = 127
UNKNOWN = "unknown-"

# A dialogue that we open is NEW, and then ASKING until the peer answers. One that the peer
# opens is ASKED until we do.
NEW, ASKING, ASKED, OPEN, OVER = range(5)

# The problems for a faulty parameter and for an unknown code, on ITU and on ANSI networks.
PROBLEMS = {INVOKE: ((2, 1), (3, 2)), RESULT: ((2, 2), (3, 3)), ERROR: ((4, 2), (5, 3))}


def merge(whole: Any, segment: Any) -> Any:
    """Joins the segments of a result."""
    if isinstance(whole, dict) and isinstance(segment, dict):
        known = {name: field for name, field in segment.items() if not name.startswith(UNKNOWN)}
        others = [field for name, field in segment.items() if name not in known]
        first = 1 + sum(name.startswith(UNKNOWN) for name in whole)
        segment = {**known, **{f"{UNKNOWN}{at}": field for at, field in enumerate(others, first)}}
        return {name: merge(whole.get(name), segment.get(name)) for name in {**whole, **segment}}
    if isinstance(whole, list) and isinstance(segment, list):
        return whole + segment
    return whole if segment is None else segment


class Pending:
    """An invocation of ours."""

    __slots__ = ("operation", "argument", "future", "code", "op_class", "segments")
    operation: str | Operation
    argument: Any
    future: asyncio.Future[Any] | None
    code: _core.Ident
    op_class: int
    segments: list[Any] | None


class Invoke:
    """An operation that the peer asks for. Its answer leaves with the dialogue's next message.

    One of a described context has a name and fields; ``invoke["imsi"]`` reads a field.
    """

    __slots__ = ("name", "fields", "_dialogue", "_component")

    def __init__(self, dialogue: Dialogue, component: _core.Component, name: str | None,
                 fields: Fields) -> None:
        self._dialogue = dialogue
        self._component = component
        self.name = name
        self.fields = fields

    def __getitem__(self, name: str) -> Any:
        return self.fields[name]

    def __repr__(self) -> str:
        return f"<Invoke {self.name or self.code} {self.fields or self.parameter.hex()}>"

    @property
    def id(self) -> int:
        return self._component[1]

    @property
    def code(self) -> int | str:
        return public_code(self._component[2])

    @property
    def parameter(self) -> bytes:
        return self._component[3]

    @property
    def linked_id(self) -> int | None:
        return self._component[5] if self._component[4] & C_LINKED else None

    def result(self, value: Fields | bytes | None = None, /, **fields: Any) -> None:
        dialogue = self._dialogue
        if not isinstance(value, bytes):
            if value:
                fields = {**value, **fields}
            value = _core.encode(dialogue._capsule, RESULT, self.name or "", fields)[1] \
                if self.name or fields else b""
        component = self._component
        dialogue._queued.append((RESULT, component[1], component[2], value, 0, 0, 0, 0))

    def segment(self, value: Fields | bytes | None = None, /, **fields: Any) -> None:
        """A part of a long result; result() gives the last."""
        self.result(value, **fields)
        queued = self._dialogue._queued
        queued[-1] = (*queued[-1][:4], C_NOT_LAST, 0, 0, 0)

    def error(self, error: str | int, value: Fields | bytes | None = None, /,
              **fields: Any) -> None:
        """By name, or by a code such as 1 or "national:4" with a parameter in octets."""
        code: _core.Ident = error
        if isinstance(error, str) and error[:1].isalpha() and ":" not in error:
            given = value if isinstance(value, dict) else {}
            code, parameter, _, _ = _core.encode(self._dialogue._capsule, ERROR, error,
                                                 {**given, **fields})
            value = value if isinstance(value, bytes) else parameter
        elif fields or isinstance(value, dict):
            raise TypeError("an error by code takes octets")
        self._dialogue._queued.append((ERROR, self.id, code, value or b"", 0, 0, 0, 0))

    def reject(self, problem: int | None = None) -> None:
        """Without a problem, the operation is not recognised."""
        self._dialogue._reject(INVOKE, self.id, True, problem)

    def link(self, operation: str | Operation, value: Fields | bytes | None = None, /,
             **fields: Any) -> None:
        """Dialogue.invoke(), linked or correlated to this one."""
        self._dialogue._queue(operation, value, fields, None, self.id)


class Dialogue:
    """Comes from Socket.dialogue() for ``async with``, or to a handler of Socket.serve().

    Components wait until call(), receive(), flush() or end() sends them together.
    """

    __slots__ = ("context", "user_info", "_socket", "_state", "_handle", "_peer", "_capsule",
                 "_proposal", "_opening", "_queued", "_pending", "_last_id", "_unread", "_readers",
                 "_outcome", "_task")

    def __init__(self, socket: Socket, state: int, handle: int, peer: bytes,
                 context: Context | None, proposal: _core.Ident, user_info: bytes) -> None:
        self.context = context
        self.user_info = user_info
        self._socket = socket
        self._state = state
        self._handle = handle
        self._peer = peer
        self._capsule = context._capsule if context else None
        self._proposal = proposal
        self._opening: tuple[str | None, str | None, bytes, bool] = (None, None, b"", False)
        self._queued: list[_core.Component] = []
        self._pending: dict[int, Pending] = {}
        self._last_id = 0
        self._unread: list[Invoke | Exception] = []
        self._readers: list[asyncio.Future[None]] = []
        self._outcome: Exception | None = None
        self._task: asyncio.Task[None] | None = None

    @property
    def peer(self) -> str:
        return _core.format_address(self._peer, self._socket._pc_format)

    @property
    def context_code(self) -> int | str | None:
        """What the Begin named, whether or not it is described."""
        return None if self._proposal is None else public_code(self._proposal)

    @property
    def information(self) -> Fields:
        """The user information that last came, such as MAP-OPEN, as fields."""
        return _core.information(self._capsule, self.user_info)

    @property
    def over(self) -> bool:
        return self._state == OVER

    async def __aenter__(self) -> Dialogue:
        if self._state != OVER or self._handle or self._outcome:
            raise RuntimeError("a dialogue is entered once")
        self._state = NEW
        return self

    async def __aexit__(self, kind: type[BaseException] | None, error: BaseException | None,
                        traceback: TracebackType | None) -> None:
        if kind is None:
            await self._conclude()
        self.abort()

    async def _conclude(self) -> None:
        try:
            await self.end()
        finally:
            self.abort()

    @overload
    async def call(self, operation: str, value: Fields | None = None, /,
                   **fields: Any) -> Fields: ...

    @overload
    async def call(self, operation: Operation, value: bytes = b"", /) -> bytes: ...

    async def call(self, operation: str | Operation, value: Fields | bytes | None = None, /,
                   **fields: Any) -> Fields | bytes:
        """Sends an invoke, and returns its result or raises a Failure."""
        return await self._call(operation, value, fields)

    async def _call(self, operation: str | Operation, value: Fields | bytes | None,
                    fields: Fields) -> Fields | bytes:
        future = self._socket._loop.create_future()
        pending = self._queue(operation, value, fields, future, None)
        try:
            await self.flush()
        except BaseException:
            # The caller gets the failure from here.
            if not future.cancel():
                future.exception()
            raise
        if pending.op_class == 4:
            self._settle(pending, None)
        result: Fields | bytes = await future
        return result

    def request(self, operation: str | Operation, value: Fields | bytes | None = None, /,
                **fields: Any) -> asyncio.Future[Any]:
        """Queues an invoke. The future has what call() would give."""
        future = self._socket._loop.create_future()
        self._queue(operation, value, fields, future, None)
        return future

    def invoke(self, operation: str | Operation, value: Fields | bytes | None = None, /,
               **fields: Any) -> None:
        """Queues an invoke whose result is of no interest. receive() raises its failure."""
        self._queue(operation, value, fields, None, None)

    async def receive(self) -> Invoke:
        """The peer's next invoke. Raises Ended after the last."""
        while not self._unread:
            if self._state == OVER:
                raise self._why_over()
            if self._state in (NEW, ASKED) or (self._queued and self._state == OPEN):
                await self.flush()
            else:
                await self._change()
        item = self._unread.pop(0)
        if isinstance(item, Exception):
            raise item
        return item

    def __aiter__(self) -> Dialogue:
        return self

    async def __anext__(self) -> Invoke:
        try:
            return await self.receive()
        except Ended:
            raise StopAsyncIteration from None

    async def flush(self) -> None:
        """Sends a Begin or Continue; while a Begin is unanswered, as soon as it is answered."""
        while True:
            try:
                if self._state == NEW:
                    self._begin()
                elif self._state == OVER:
                    raise self._why_over()
                elif self._state == ASKED or (self._queued and self._state == OPEN):
                    self._send(CONTINUE, self._socket._flags)
                    self._state = OPEN
                return
            except BlockingIOError:
                await self._socket._room()
            except OSError as error:
                await self._lose(error)

    async def end(self, prearranged: bool = False) -> None:
        """Sends an End with what is queued. A prearranged one sends nothing."""
        if self._queued and self._state in (NEW, ASKING) and not prearranged:
            await self.flush()
            while self._queued and self._state == ASKING:
                await self._change()
        while self._state != OVER:
            try:
                if prearranged or self._state == ASKING:
                    self._queued = []
                    self._send(END, _core.F_PREARRANGED)
                elif self._state != NEW:
                    self._send(END, self._socket._flags)
                self._close(None)
            except BlockingIOError:
                await self._socket._room()
            except FileNotFoundError:
                self._close(None)

    def abort(self) -> None:
        """Aborts it, with MAP's or CAP's information, unless it is over."""
        if self._state != OVER:
            self._give_up(Aborted("the dialogue was aborted here"))

    def _why_over(self) -> Exception:
        if not self._outcome:
            return Ended("the dialogue is over") if self._handle else \
                RuntimeError("a dialogue is used inside 'async with'")
        return self._outcome

    async def _change(self) -> None:
        reader = self._socket._loop.create_future()
        self._readers.append(reader)
        try:
            await reader
        finally:
            self._readers.remove(reader)

    async def _lose(self, error: OSError) -> None:
        """A send failed. If that is because the final event is on its way, it says why."""
        if error.errno != errno.ENOENT:
            self._give_up(error)
            raise error
        while self._state != OVER:
            await self._change()

    def _use(self, context: Context) -> None:
        self.context = context
        self._capsule = context._capsule
        self._proposal = None if context._implied else context._ident

    def _encode(self, invoke_id: int, pending: Pending, linked: int | None) -> None:
        operation = pending.operation
        if isinstance(operation, str):
            if not self.context and self._state == NEW and self._proposal is None:
                self._use(context_for(operation))
            pending.code, parameter, pending.op_class, timeout = _core.encode(
                self._capsule, INVOKE, operation, pending.argument)
        else:
            pending.code, parameter = operation.code, pending.argument
            pending.op_class = operation.op_class
            timeout = max(round(operation.timeout * 1000), 1) if operation.timeout else 0
        self._queued.append((INVOKE, invoke_id, pending.code, parameter,
                             0 if linked is None else C_LINKED, linked or 0, pending.op_class,
                             timeout))

    def _queue(self, operation: str | Operation, value: Fields | bytes | None, fields: Fields,
               future: asyncio.Future[Any] | None, linked: int | None) -> Pending:
        if self._state == OVER:
            raise self._why_over()
        pending = Pending()
        pending.operation = operation
        pending.future = future
        pending.segments = None
        if isinstance(operation, str) and not isinstance(value, bytes):
            pending.argument = {**value, **fields} if value else fields
        elif isinstance(operation, str) or fields or isinstance(value, dict):
            raise TypeError("a name takes fields, and an Operation takes octets")
        else:
            pending.argument = value or b""
        if len(self._pending) == INVOKE_IDS:
            raise OSError(errno.ENOSPC, "all invoke IDs are in use")
        invoke_id = self._last_id % INVOKE_IDS + 1
        while invoke_id in self._pending:
            invoke_id = invoke_id % INVOKE_IDS + 1
        self._encode(invoke_id, pending, linked)
        self._last_id = invoke_id
        self._pending[invoke_id] = pending
        return pending

    def _send(self, primitive: int, flags: int) -> None:
        self._socket._send(primitive, self._handle, flags, b"", None, b"", self._queued)
        self._queued = []

    def _begin(self) -> None:
        socket, context = self._socket, self.context
        destination, origination, user_info, _ = self._opening
        flags = socket._flags
        if context and self._proposal is not None:
            user_info = user_info or _core.opening(context._capsule, destination, origination)
            flags |= F_NO_SEGMENT if self._queued else 0
        try:
            self._handle = socket._send(BEGIN, 0, flags, self._peer, self._proposal, user_info,
                                        self._queued)
            self._queued = []
        except OSError as error:
            if error.errno != errno.EMSGSIZE or not flags & F_NO_SEGMENT:
                raise
            self._handle = socket._send(BEGIN, 0, socket._flags, self._peer, self._proposal,
                                        user_info, [])
        self._state = ASKING
        socket._dialogues[self._handle] = self

    def _flush_later(self) -> None:
        """For what an event sets going. A failure reaches the waiters through the outcome."""
        async def flush() -> None:
            try:
                await self.flush()
            except Exception as error:
                self._give_up(error)

        self._socket._start(flush())

    def _fall_back(self, datagram: bytes) -> bool:
        parts = self._opening[3] and _core.fallback(datagram, self._capsule)
        if not parts:
            return False
        del self._socket._dialogues[self._handle]
        self._use(Context(*parts))
        self._state = NEW
        self._queued = []
        try:
            for invoke_id, pending in self._pending.items():
                self._encode(invoke_id, pending, None)
        except FieldError as error:
            self._close(Refused(f"the peer has only {parts[0]}: {error}"))
        else:
            self._flush_later()
        return True

    def _give_up(self, outcome: Exception) -> None:
        if self._state not in (NEW, OVER):
            self._socket._insist(_core.abort, self._handle, self._capsule)
        self._close(outcome)

    def _close(self, outcome: Exception | None) -> None:
        if self._state == OVER:
            return
        self._state = OVER
        self._outcome = outcome if outcome or self._handle else Ended("the dialogue is over")
        self._socket._dialogues.pop(self._handle, None)
        for pending in self._pending.values():
            if not outcome and pending.op_class in (2, 4):
                self._settle(pending, None)
            elif pending.future:
                self._fail(pending, outcome or Ended("the dialogue ended without an answer"))
        self._pending.clear()
        if self._readers:
            self._wake()

    def _wake(self) -> None:
        for reader in self._readers:
            if not reader.done():
                reader.set_result(None)

    def _settle(self, pending: Pending, result: Any) -> None:
        future = pending.future
        if future and not future.done():
            if result is None:
                result = {} if isinstance(pending.operation, str) else b""
            future.set_result(result)

    def _fail(self, pending: Pending, error: Exception) -> None:
        if pending.future and not pending.future.done():
            pending.future.set_exception(error)
        else:
            self._unread.append(error)

    def _reject(self, role: int, invoke_id: int, unknown: bool, problem: int | None) -> None:
        if problem is None:
            problem = PROBLEMS[role][self._socket.ansi][unknown]
        self._queued.append((REJECT, invoke_id, None, b"", 0, 0,
                             _core.PROBLEM_INVOKE + role - INVOKE, problem))

    def _take_invoke(self, component: _core.Component) -> None:
        if not self._capsule:
            self._unread.append(Invoke(self, component, None, {}))
            return
        try:
            name, fields = _core.decode(self._capsule, INVOKE, component[2], component[3])
        except FieldError as error:
            self._reject(INVOKE, component[1], error.undescribed, None)
        else:
            self._unread.append(Invoke(self, component, name, fields))

    def _take_result(self, pending: Pending, component: _core.Component) -> None:
        result: Any = component[3]
        if isinstance(pending.operation, str):
            result = _core.decode(self._capsule, RESULT, pending.code, result)[1] \
                if result or not pending.segments else {}
        if component[4] & C_NOT_LAST:
            pending.segments = [*(pending.segments or ()), result]
            if len(pending.segments) > UNREAD_MAX:
                raise FieldError(f"a result of more than {UNREAD_MAX} segments")
            self._pending[component[1]] = pending
            return
        for segment in reversed(pending.segments or ()):
            result = segment + result if isinstance(result, bytes) else merge(segment, result)
        self._settle(pending, result)

    def _take_error(self, pending: Pending, component: _core.Component) -> None:
        code, parameter = component[2:4]
        try:
            described: tuple[str | None, Fields] = _core.decode(self._capsule, ERROR, code,
                                                                parameter)
        except FieldError:
            described = None, {}
        self._fail(pending, OperationError(*described, public_code(code), parameter))

    def _take_reject(self, component: _core.Component) -> None:
        _, invoke_id, _, _, flags, _, problem_type, problem = component
        of_answer = problem_type in (_core.PROBLEM_RESULT, _core.PROBLEM_ERROR)
        error = Rejected(problem_type, problem)
        # We reject answers to our invokes, and the peer rejects those invokes.
        if of_answer != bool(flags & C_LOCAL_REJECT):
            if of_answer:
                self._unread.append(error)
            return
        ours = list(self._pending) if flags & C_NO_ID else [invoke_id]
        for each in ours:
            if each in self._pending:
                self._fail(self._pending.pop(each), error)

    def _take_components(self, components: list[_core.Component]) -> None:
        for component in components:
            kind = component[0]
            if kind == INVOKE:
                self._take_invoke(component)
                continue
            if kind == REJECT:
                self._take_reject(component)
                continue
            pending = self._pending.pop(component[1], None)
            if not pending:
                continue
            if kind == RESULT:
                try:
                    self._take_result(pending, component)
                except FieldError as error:
                    self._reject(RESULT, component[1], False, None)
                    self._fail(pending, error)
            elif kind == ERROR:
                self._take_error(pending, component)
            elif kind == CANCEL and pending.op_class in (1, 3):
                self._fail(pending, Timeout("no answer in time"))
            else:
                self._settle(pending, None)

    def _abortion(self, event: _core.Event) -> Exception:
        primitive, _, _, _, _, user_info, _, reason, cause, _ = event
        if reason == _core.REASON_GUARD:
            return Timeout("the dialogue was silent for too long")
        if reason == _core.REASON_CONTEXT:
            return Refused("the peer refused the context")
        if primitive == _core.U_ABORT:
            return Aborted("the peer aborted the dialogue", None, self.information, user_info)
        return Aborted("TCAP aborted the dialogue", cause if reason == _core.REASON_CAUSE else None)

    def _take(self, event: _core.Event) -> None:
        primitive, _, flags, components, context, user_info, sender, _, cause, datagram = event
        if primitive == _core.NOTICE:
            self._give_up(Returned(cause))
            return
        if user_info:
            self.user_info = user_info
        if self._state == ASKING:
            if primitive == CONTINUE:
                self._state = OPEN
                self._peer = sender or self._peer
                if self._queued:
                    self._flush_later()
            elif primitive != END and flags & F_FINAL and self._fall_back(datagram):
                return
            if context is not None and context != self._proposal and self.context:
                self._use(known_context(_core.format_code(context)) or self.context)
        self._take_components(components)
        if flags & F_FINAL:
            self._close(None if primitive == END else self._abortion(event))
        elif len(self._unread) + len(self._queued) > UNREAD_MAX:
            self._give_up(Aborted(f"more than {UNREAD_MAX} components were waiting"))
        elif self._readers:
            self._wake()
