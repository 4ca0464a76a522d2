"""Handlers for start-up, settings and the text of documents."""

from __future__ import annotations

import asyncio
import os
from typing import Any

from lsprotocol import types

from cfgls.lsp.server import CLIENT_KEYS, Server


def _section(value: Any) -> dict[str, Any]:
    """Clients send the settings with or without `cfgls` round them."""
    value = value.get("cfgls", value) if isinstance(value, dict) else None
    return value if isinstance(value, dict) else {}


def _client_options(options: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in options.items() if key in CLIENT_KEYS}


def _is_alive(process: int) -> bool:
    try:
        os.kill(process, 0)
    except PermissionError:
        return True
    except (OSError, OverflowError):
        return False
    return True


def register(server: Server) -> None:
    def watch_editor(process: int) -> None:
        # The editor's children can hold our input open after it has died.
        if _is_alive(process):
            asyncio.get_running_loop().call_later(1, watch_editor, process)
        else:
            server.ended.set()

    def pull_configuration() -> None:
        def received(future: Any) -> None:
            if not future.cancelled() and not future.exception() and future.result():
                server.configuration = _section(future.result()[0])
                server.reconfigure()

        if server.can("workspace.configuration"):
            params = types.ConfigurationParams([types.ConfigurationItem(section="cfgls")])
            server.workspace_configuration(params).add_done_callback(received)

    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        given = params.initialization_options
        server.options = _client_options(given if isinstance(given, dict) else {}) | _section(given)
        server.background.start()
        # On Windows signal 0 is no probe, and in a container the editor's process is out of sight.
        if os.name == "posix" and (params.process_id or 0) > 0 and _is_alive(params.process_id or 0):
            watch_editor(params.process_id or 0)

    @server.feature(types.INITIALIZED)
    def initialized(params: types.InitializedParams) -> None:
        pull_configuration()

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def did_change_configuration(params: types.DidChangeConfigurationParams) -> None:
        settings = params.settings
        # Some clients send every server's settings, and others none, to say that they should be asked for.
        if isinstance(settings, dict) and (
            "cfgls" in settings or (settings and not any(isinstance(v, dict) for v in settings.values()))
        ):
            server.configuration = _section(settings)
            # A setting that the user has removed must not live on from the start-up options.
            server.options = _client_options(server.options)
            server.reconfigure()
        else:
            pull_configuration()

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def did_change_watched_files(params: types.DidChangeWatchedFilesParams) -> None:
        # For a client that does not watch them, the settings files are read again at the next edit.
        server.reconfigure()

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def did_open(params: types.DidOpenTextDocumentParams) -> None:
        server.open(params.text_document)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def did_change(params: types.DidChangeTextDocumentParams) -> None:
        server.change(params)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def did_save(params: types.DidSaveTextDocumentParams) -> None:
        server.save(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def did_close(params: types.DidCloseTextDocumentParams) -> None:
        server.close(params.text_document.uri)
