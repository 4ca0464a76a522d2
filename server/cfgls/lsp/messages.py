"""Text for an editor's notifications."""

from __future__ import annotations

from lsprotocol import types
from pygls.exceptions import JsonRpcException


def unlinked(message: str) -> str:
    """VS Code makes a link of `[text](command:…)`, which runs the command, and it has no escape for that."""
    return message.replace("](", "] (")


def failure(message: str) -> JsonRpcException:
    """A request's error, which editors show as a notification."""
    return JsonRpcException(unlinked(message), types.LSPErrorCodes.RequestFailed.value)
