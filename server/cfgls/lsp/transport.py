"""JSON-RPC on standard input and output.

pygls's own loop reads a message only once the last is handled, and leaves a malformed request unanswered.
Here a thread reads ahead, so that a burst of edits is analysed once, and every request gets an answer.
"""

from __future__ import annotations

import asyncio
import json
import logging
import os
import threading
from collections.abc import Iterator
from enum import Enum, EnumType
from typing import Any, BinaryIO, TypeVar

from lsprotocol import types
from pygls.io_ import StdoutWriter
from pygls.protocol import JsonRPCRequestMessage, LanguageServerProtocol, default_converter, lsp_method

T = TypeVar("T")
logger = logging.getLogger(__name__)
# A larger length is a broken header, which must not be allocated.
_LARGEST_MESSAGE = 2**30


def converter() -> Any:
    """LSP lets its enumerations grow, so a value that is not known stays as it came."""

    def member(value: object, kind: type[Enum]) -> object:
        try:
            return kind(value)
        except ValueError:
            return value

    made = default_converter()  # type: ignore[no-untyped-call]
    for kind in vars(types).values():
        if isinstance(kind, EnumType):
            made.register_structure_hook(kind, member)
    return made


class Protocol(LanguageServerProtocol):
    def receive(self, body: bytes) -> None:
        try:
            data = json.loads(body)
        except (ValueError, RecursionError):
            return self._refuse(None, types.ErrorCodes.ParseError, "The message is not JSON")
        if not isinstance(data, dict):
            return self._refuse(None, types.ErrorCodes.InvalidRequest, "The message is not an object")
        method, request = data.get("method"), data.get("id")
        is_request = request is not None and "result" not in data and "error" not in data
        if is_request and (not isinstance(method, str) or data.get("jsonrpc") != "2.0" or self._shutdown):
            return self._refuse(request, types.ErrorCodes.InvalidRequest, "The request is not valid now")
        is_started = self._workspace is not None
        if is_request and is_started and method == types.INITIALIZE:
            return self._refuse(request, types.ErrorCodes.InvalidRequest, "The server is initialized already")
        if not is_started and method not in (types.INITIALIZE, types.EXIT):
            if is_request:
                self._refuse(request, types.ErrorCodes.ServerNotInitialized, "initialize must come first")
            return None
        try:
            if is_request and method not in types.METHOD_TO_TYPES:
                self.handle_message(JsonRPCRequestMessage(request, str(method), "2.0", data.get("params")))  # type: ignore[arg-type]
            else:
                self.handle_message(self.structure_message(data))
        except Exception:
            logger.exception("Cannot handle a message for %s", method)
            if is_request:
                self._refuse(
                    request, types.ErrorCodes.InvalidParams, f"The parameters of {method} are not valid"
                )

    def _refuse(self, request: object, code: types.ErrorCodes, message: str) -> None:
        self._send_data({"jsonrpc": "2.0", "id": request, "error": {"code": code.value, "message": message}})

    def to_json(self, value: object) -> dict[str, Any]:
        return self._serialize_message(value)

    def from_json(self, value: object, kind: type[T]) -> T:
        made: T = self._converter.structure(value, kind)
        return made

    def send_json(self, method: str, params: object) -> None:
        self._send_data({"jsonrpc": "2.0", "method": method, "params": params})

    def _send_response(self, msg_id: int | str, result: Any = None, error: Any = None) -> None:
        if error is None:
            # Results are mostly plain JSON already, which pygls would copy item by item.
            self._send_data({"jsonrpc": "2.0", "id": msg_id, "result": result})
        else:
            super()._send_response(msg_id, None, error)

    # pygls's own copy of a document is not kept: it takes a form feed for a line break.

    @lsp_method(types.TEXT_DOCUMENT_DID_OPEN)
    def lsp_text_document__did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        self.fm.features[types.TEXT_DOCUMENT_DID_OPEN](params)

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        self.fm.features[types.TEXT_DOCUMENT_DID_CHANGE](params)

    @lsp_method(types.TEXT_DOCUMENT_DID_CLOSE)
    def lsp_text_document__did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        self.fm.features[types.TEXT_DOCUMENT_DID_CLOSE](params)


def private_streams() -> tuple[BinaryIO, BinaryIO]:
    """Standard input and output for the protocol alone. Whatever is printed goes to standard error."""
    streams = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return streams


def _bodies(stream: BinaryIO) -> Iterator[bytes]:
    length = None
    while line := stream.readline(65536):
        # After a message that was longer than it said, the header does not start its line.
        _, found, value = line.lower().rpartition(b"content-length:")
        if found and value.strip().isdigit() and int(value[:20]) <= _LARGEST_MESSAGE:
            length = int(value[:20])
        elif not line.strip() and length is not None:
            yield stream.read(length)
            length = None


async def run(protocol: Protocol, ended: asyncio.Event) -> None:
    """Handles messages until the input ends or `ended` is set."""
    loop = asyncio.get_running_loop()
    source, sink = private_streams()
    protocol.set_writer(StdoutWriter(sink))

    def read() -> None:
        try:
            for body in _bodies(source):
                loop.call_soon_threadsafe(protocol.receive, body)
        finally:
            loop.call_soon_threadsafe(ended.set)

    threading.Thread(target=read, daemon=True).start()
    await ended.wait()
