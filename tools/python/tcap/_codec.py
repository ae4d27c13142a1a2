# SPDX-License-Identifier: MIT
"""Contexts, operations and their fields. None of this needs a socket."""

from __future__ import annotations

import itertools
import random
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal

from . import _core

Fields = dict[str, Any]
Role = Literal["argument", "result", "error"]

_ROLES = {"argument": _core.INVOKE, "result": _core.RESULT, "error": _core.ERROR}
_references = itertools.count(random.randrange(256))


@dataclass(frozen=True)
class Context:
    """One version of a described application context."""

    name: str
    version: int
    _ident: _core.Ident = field(repr=False)
    _implied: bool = field(repr=False)
    _capsule: _core.Capsule = field(repr=False, compare=False)


@dataclass(frozen=True)
class Operation:
    """An operation by its code, such as 45 or "private:2357". Its parameters are octets."""

    code: int | str
    op_class: int = 1
    timeout: float | None = None


def public_code(code: _core.Ident) -> int | str:
    return code if isinstance(code, (int, str)) else _core.format_code(code)


@lru_cache(maxsize=1024)
def known_context(text: str) -> Context | None:
    parts = _core.context(text)
    return Context(*parts) if parts else None


def find_context(text: str) -> Context:
    """By object identifier or by name. A name without "-v3" or the like gives the newest."""
    context = known_context(text)
    if not context:
        raise ValueError(f"no context {text!r} is described")
    return context


@lru_cache(maxsize=1024)
def context_for(operation: str) -> Context:
    parts = _core.context_for(operation)
    if not parts:
        raise ValueError(f"no operation {operation!r} is described")
    return Context(*parts)


def describe(text: str) -> None:
    """Adds operations, errors and contexts for the whole process."""
    _core.describe(text)
    known_context.cache_clear()
    context_for.cache_clear()


def encode(name: str, fields: Fields, role: Role = "argument",
           context: str | None = None) -> bytes:
    """An error needs its context to be given."""
    chosen = find_context(context) if context else context_for(name)
    return _core.encode(chosen._capsule, _ROLES[role], name, fields)[1]


def decode(context: str, code: int | str, parameter: bytes,
           role: Role = "argument") -> tuple[str, Fields]:
    """Gives the name and the fields."""
    return _core.decode(find_context(context)._capsule, _ROLES[role], code, parameter)


def sms_parts(text: str, reference: int | None = None) -> list[Fields]:
    """The fields of each SMS-DELIVER or SMS-SUBMIT that a text takes."""
    coding, texts = _core.split_text(text)
    if len(texts) == 1:
        return [{"coding": coding, "text": text}]
    if reference is None:
        reference = next(_references) % 256
    return [{"coding": coding, "text": part,
             "part": {"reference": reference % 256, "number": number, "of": len(texts)}}
            for number, part in enumerate(texts, 1)]
