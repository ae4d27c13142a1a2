# SPDX-License-Identifier: MIT
"""What the peer or the network can do in place of an answer."""

from __future__ import annotations

from typing import Any


class Failure(Exception):
    """The base of them all."""


class OperationError(Failure):
    """A Return Error. One that is not described has no name."""

    def __init__(self, name: str | None, fields: dict[str, Any], code: int | str,
                 parameter: bytes) -> None:
        super().__init__(f"{name or f'error {code}'}{f' {fields}' if fields else ''}")
        self.name, self.fields, self.code, self.parameter = name, fields, code, parameter


class Rejected(Failure):
    """A Reject, with the numbers of the network's variant."""

    def __init__(self, problem_type: int, problem: int) -> None:
        super().__init__(f"rejected with problem {problem} of type {problem_type}")
        self.problem_type, self.problem = problem_type, problem


class Timeout(Failure, TimeoutError):
    """An operation's timer ran out, or the dialogue was silent for its guard time."""


class Returned(Failure):
    """SCCP could not deliver a message."""

    def __init__(self, cause: int) -> None:
        super().__init__(f"returned with cause {cause}")
        self.cause = cause


class Ended(Failure):
    """The dialogue is over."""


class Aborted(Failure):
    """A user's abort has MAP's or CAP's information, and TCAP's own may have a cause."""

    def __init__(self, text: str, cause: int | None = None,
                 information: dict[str, Any] | None = None, user_info: bytes = b"") -> None:
        super().__init__(text)
        self.cause, self.information, self.user_info = cause, information or {}, user_info


class Refused(Aborted):
    """The peer has no version of the context that we could use."""
