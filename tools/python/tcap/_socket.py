# SPDX-License-Identifier: MIT
"""A socket in an event loop."""

from __future__ import annotations

import asyncio
import os
from collections import deque
from collections.abc import Awaitable, Callable, Coroutine
from functools import lru_cache
from types import TracebackType
from typing import Any, Literal, overload

from . import _core
from ._codec import Context, Fields, Operation, context_for, find_context, known_context
from ._dialogue import ASKED, NEW, OVER, Dialogue
from ._errors import Aborted, Ended, Returned, Timeout

Handler = Callable[[Dialogue], Awaitable[object]]
PointCodeFormat = Literal["itu", "ansi", "china", "japan"]

_PC_FORMATS = ("itu", "ansi", "china", "japan")
_parse_address = lru_cache(maxsize=1024)(_core.parse_address)


class Socket:
    """Carries any number of dialogues. It belongs to the event loop that is running."""

    _fd = -1

    def __init__(self, address: str = "ssn=8", *, network: str | None = None,
                 pc_format: PointCodeFormat | None = None, shared: bool = False,
                 guard: float | None = None, in_sequence: bool = False,
                 application: str | None = None) -> None:
        self._loop = asyncio.get_running_loop()
        local = _core.parse_address(address, _PC_FORMATS.index(pc_format or "itu"))
        self._fd, variant = _core.open(network, local, shared, application)
        self.ansi: bool = variant == _core.VARIANT_ANSI
        self._pc_format = _PC_FORMATS.index(pc_format or ("ansi" if self.ansi else "itu"))
        self._flags = _core.F_RETURN | (_core.F_SEQUENCE if in_sequence else 0)
        self._dialogues: dict[int, Dialogue] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self._holding = False
        self._senders: deque[asyncio.Future[None]] = deque()
        self._owed: deque[tuple[Callable[..., None], tuple[Any, ...]]] = deque()
        self._handler: Handler | None = None
        self._serving: asyncio.Future[None] | None = None
        self._served: list[Context] = []
        self._agreed: dict[_core.Ident, Context] = {}
        self._handled: set[Dialogue] = set()
        if guard:
            _core.set_option(self._fd, _core.GUARD, min(round(guard * 1000) or 1, 2**32 - 1))
        self._loop.add_reader(self._fd, self._read)

    def __del__(self) -> None:
        if self._fd >= 0:
            os.close(self._fd)

    async def __aenter__(self) -> Socket:
        return self

    async def __aexit__(self, kind: type[BaseException] | None, error: BaseException | None,
                        traceback: TracebackType | None) -> None:
        self.close()

    def fileno(self) -> int:
        return self._fd

    @property
    def open_dialogues(self) -> int:
        """As the kernel counts them."""
        return _core.get_option(self._fd, _core.DIALOGUES)

    def close(self) -> None:
        """Aborts the open dialogues, and makes serve() return."""
        if self._fd < 0:
            return
        for dialogue in list(self._dialogues.values()):
            dialogue.abort()
        if self._serving and not self._serving.done():
            self._serving.set_result(None)
        self._owed.clear()
        self._write()
        self._flush()
        self._loop.remove_reader(self._fd)
        os.close(self._fd)
        self._fd = -1

    def dialogue(self, to: str, context: str | int | None = None, *,
                 destination: str | None = None, origination: str | None = None,
                 user_info: bytes = b"") -> Dialogue:
        """For ``async with``, which ends it, or on an exception aborts it.

        Without a context it takes the first operation's newest, and falls back if need be.
        The destination and origination are the references of MAP-OPEN.
        """
        dialogue = Dialogue(self, OVER, 0, _parse_address(to, self._pc_format), None, context,
                            b"")
        if isinstance(context, str):
            described = find_context(context) if context[:1].isalpha() else known_context(context)
            if described:
                dialogue._use(described)
        dialogue._opening = destination, origination, user_info, context is None
        return dialogue

    @overload
    async def call(self, to: str, operation: str, value: Fields | None = None, /,
                   **fields: Any) -> Fields: ...

    @overload
    async def call(self, to: str, operation: Operation, value: bytes = b"", /) -> bytes: ...

    async def call(self, to: str, operation: str | Operation, value: Fields | bytes | None = None,
                   /, **fields: Any) -> Fields | bytes:
        """A dialogue for one operation."""
        dialogue = self.dialogue(to)
        dialogue._state = NEW
        try:
            return await dialogue._call(operation, value, fields)
        except (asyncio.CancelledError, GeneratorExit, Timeout):
            dialogue.abort()
            raise
        finally:
            if dialogue._state != OVER:
                await dialogue._conclude()

    async def serve(self, handler: Handler, *contexts: str) -> None:
        """Runs the handler as a task for each dialogue, until this is cancelled or closed.

        Its return ends the dialogue, and an exception aborts it. The contexts, which may be
        given by an operation's name, are served in their older versions too, and others are
        refused. Without any, all dialogues are taken and their parameters stay octets.
        """
        if self._serving:
            raise RuntimeError("the socket is being served already")
        self._served = [known_context(name) or context_for(name) for name in contexts]
        self._agreed = {}
        _core.listen(self._fd)
        self._handler = handler
        self._serving = self._loop.create_future()
        try:
            await self._serving
        finally:
            self._handler = self._serving = None
            if self._fd >= 0:
                _core.set_option(self._fd, _core.DRAIN, 1)
            tasks = [dialogue._task for dialogue in self._handled if dialogue._task]
            for dialogue in self._handled:
                dialogue.abort()
            self._handled = set()
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)

    def _send(self, primitive: int, handle: int, flags: int, peer: bytes, context: _core.Ident,
              user_info: bytes, components: list[_core.Component]) -> int:
        """What one turn of the loop sends is bundled, and leaves at the start of the next."""
        handle = _core.send(self._fd, primitive, handle, flags, peer, context, user_info,
                            components)
        if not self._holding:
            self._holding = True
            self._loop.call_soon(self._flush)
        return handle

    def _flush(self) -> None:
        if self._holding:
            self._holding = False
            _core.flush(self._fd)

    def _start(self, work: Coroutine[Any, Any, None]) -> None:
        task = self._loop.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    async def _room(self) -> None:
        """Waits until a full link may take more."""
        sender = self._loop.create_future()
        if not self._senders:
            self._loop.add_writer(self._fd, self._write)
        self._senders.append(sender)
        await sender

    def _insist(self, request: Callable[..., None], *arguments: Any) -> None:
        """An abort or a refusal, for which nobody waits."""
        try:
            request(self._fd, *arguments)
        except BlockingIOError:
            self._owed.append((request, arguments))
            self._loop.add_writer(self._fd, self._write)

    def _write(self) -> None:
        self._loop.remove_writer(self._fd)
        owed, self._owed = self._owed, deque()
        for request, arguments in owed:
            self._insist(request, *arguments)
        senders, self._senders = self._senders, deque()
        for sender in senders:
            if not sender.done():
                sender.set_result(None)

    def _read(self) -> None:
        for event in _core.receive(self._fd):
            dialogue = self._dialogues.get(event[1])
            if dialogue:
                dialogue._take(event)
            elif event[0] <= _core.BEGIN:
                self._accept(event)

    def _agree(self, proposal: _core.Ident, datagram: bytes) -> Context | None:
        for newest in self._served:
            parts = _core.agree(datagram, newest._capsule)
            if parts:
                context = Context(*parts)
                if proposal is not None:
                    self._agreed[proposal] = context
                return context
        return None

    def _accept(self, event: _core.Event) -> None:
        primitive, handle, _, components, proposal, user_info, sender, _, _, datagram = event
        context = self._agreed.get(proposal) or self._agree(proposal, datagram)
        handler = self._handler
        if not handler or (self._served and not context):
            if primitive == _core.BEGIN:
                served: list[object] = [each._capsule for each in self._served]
                self._insist(_core.refuse, datagram, *served or [None])
            return
        dialogue = Dialogue(self, ASKED, handle, sender, context, proposal, user_info)
        dialogue._take_components(components)
        if primitive == _core.UNI:
            dialogue._close(None)
        else:
            self._dialogues[handle] = dialogue
        # If all that it asks has been rejected, the handler would wait in vain.
        if components and not dialogue._unread:
            handler = Dialogue.end
        self._handled.add(dialogue)
        dialogue._task = self._loop.create_task(self._handle(handler, dialogue))

    async def _handle(self, handler: Handler, dialogue: Dialogue) -> None:
        try:
            await handler(dialogue)
            await dialogue.end()
        except Exception as error:
            if not (dialogue.over and isinstance(error, (Aborted, Ended, Returned, Timeout))):
                self._loop.call_exception_handler({
                    "message": "a dialogue's handler failed", "exception": error})
        finally:
            dialogue.abort()
            dialogue._task = None
            self._handled.discard(dialogue)
