"""The server's state: open documents, their settings, and when each is analysed."""

from __future__ import annotations

import asyncio
import logging
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Event
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import FeatureRequestError
from pygls.lsp.server import LanguageServer

from cfgls import __version__
from cfgls.features.reports import Report
from cfgls.features.unfinished import open_rule
from cfgls.lsp import diagnostics
from cfgls.lsp.background import Background
from cfgls.lsp.explanations import page_uri
from cfgls.lsp.files import OpenFile
from cfgls.lsp.messages import unlinked
from cfgls.lsp.positions import Positions
from cfgls.lsp.transport import Protocol, converter
from cfgls.lsp.worker import Job, Result
from cfgls.syntax.reader import is_keystroke
from cfgls.syntax.reading import Reading
from cfgls.syntax.text.lines import Edit, Lines, difference
from cfgls.workspace.settings import SettingError, Settings, settings_for
from cfgls.workspace.snapshot import Snapshot

T = TypeVar("T")
logger = logging.getLogger(__name__)
# Keys under `cfgls` that are for the client, or that only say what it can do.
CLIENT_KEYS = ("server", "python", "trace", "lensCommand", "notifyAnalyzed", "hintsOptIn")


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self) -> None:
        super().__init__("cfgls", __version__, protocol_cls=Protocol, converter_factory=converter)
        self.files: dict[str, OpenFile] = {}
        self.options: dict[str, Any] = {}
        self.configuration: dict[str, Any] = {}
        # The features for which the client holds an answer that can change without an edit.
        self.outdatable: set[str] = set()
        self.background = Background()
        self.ended = asyncio.Event()
        self._threads = ThreadPoolExecutor(2)
        self._complaints: set[str] = set()
        self._scheduled = False

    def can(self, capability: str, default: Any = False) -> Any:
        value: Any = self.client_capabilities
        for field in capability.split("."):
            value = getattr(value, field, None)
        return default if value is None else value

    def positions(self, lines: Lines) -> Positions:
        encoding = self.workspace.position_encoding or "utf-16"
        return Positions(lines, getattr(encoding, "value", encoding))

    def warn(self, message: str) -> None:
        self.window_show_message(
            types.ShowMessageParams(types.MessageType.Warning, unlinked(f"cfgls: {message}"))
        )

    def report_server_error(self, error: Exception, source: Any) -> None:
        # The client already gets a request's error as its answer.
        if source is not FeatureRequestError:
            logger.error("%s", error)

    def open(self, item: types.TextDocumentItem) -> None:
        self.files[item.uri] = OpenFile(item.uri, item.version, item.text)
        self._schedule()

    def change(self, params: types.DidChangeTextDocumentParams) -> None:
        file = self.files.get(params.text_document.uri)
        if file is None:
            return
        for change in params.content_changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                edit = Edit(*self.positions(file.lines).span(change.range), change.text)
            else:
                edit = difference(file.lines.text, change.text)
            file.lines, file.caret = file.lines.edited(edit), edit.start + len(edit.text)
            file.is_typing = is_keystroke(edit)
        file.version = params.text_document.version
        self._invalidate(file)

    def save(self, uri: str) -> None:
        """What is saved is finished, so the editor shows all that `cfgls check` would."""
        file = self.files.get(uri)
        if file and file.snapshot and open_rule(file.snapshot, file.caret):
            file.caret = None
            self._invalidate(file)

    def close(self, uri: str) -> None:
        self.background.drop(uri)
        if self.files.pop(uri, None):
            self.protocol.send_json(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, {"uri": uri, "diagnostics": []})

    def reconfigure(self) -> None:
        for file in self.files.values():
            if file.settings and file.settings != self._settings(file):
                self._invalidate(file)
                # The client is told once the new search has ended.
                self.outdatable.add("code_lens")
        self.refresh("inlay_hint", types.WORKSPACE_INLAY_HINT_REFRESH)

    def shows_hints(self, settings: Settings) -> bool:
        """Unless a setting says, a client that asks gets them. VS Code asks unbidden, and says so."""
        opt_in = (self.options | self.configuration).get("hintsOptIn")
        return not opt_in if settings.inlay_hints is None else settings.inlay_hints

    def refresh(self, feature: str, method: str) -> None:
        if feature in self.outdatable and self.can(f"workspace.{feature}.refresh_support"):
            self.outdatable.remove(feature)
            self.protocol.send_request(method, None)

    def _invalidate(self, file: OpenFile) -> None:
        file.searched.set()
        file.touch()
        self.background.drop(file.uri)
        self._schedule()

    def _schedule(self) -> None:
        """Analysis queues behind the messages that have already arrived, so a burst of edits gets one."""
        if not self._scheduled:
            self._scheduled = True
            asyncio.get_running_loop().call_soon(self._analyze_stale)

    def _analyze_stale(self) -> None:
        self._scheduled = False
        for file in self.files.values():
            if file.stale and (not file.checking or file.checking.done()):
                self._check(file)

    def _settings(self, file: OpenFile) -> Settings:
        settings = Settings()
        try:
            settings = settings_for(os.path.dirname(file.path)) if file.path else settings
        except SettingError as error:
            self.complain(str(error))
        # One at a time, so that a bad value spoils no other.
        for key, value in [*self.options.items(), *self.configuration.items()]:
            try:
                settings = settings if key in CLIENT_KEYS else settings.updated({key: value})
            except SettingError as error:
                self.complain(str(error))
        return settings

    def complain(self, message: str) -> None:
        if message not in self._complaints:
            self._complaints.add(message)
            self.warn(message)

    async def current(self, file: OpenFile) -> Snapshot:
        """The snapshot of the text as it is at this call."""
        checking = self._check(file) if file.stale or not file.checking else file.checking
        if checking.done() and not checking.exception() and file.snapshot:
            return file.snapshot
        # Other requests wait for it too, so one that is cancelled must not cancel it.
        return await asyncio.shield(checking)

    def _check(self, file: OpenFile, reading: Reading | None = None) -> asyncio.Task[Snapshot]:
        """Reads in the file's thread. If the text is then still the same, publishes and starts the search."""
        serial, previous, checked = file.serial, file.snapshot, file.check(self._settings(file), reading)

        async def publish() -> Snapshot:
            snapshot, reports, left_out = await checked
            if file.serial == serial and self.files.get(file.uri) is file:
                self._log(snapshot.failures)
                self._publish(file, file.shown(snapshot, reports, is_searched=False), left_out)
                self._search(file, snapshot, paused=bool(reading))
                if reading and previous and previous.document.format != snapshot.document.format:
                    self.refresh("semantic_tokens", types.WORKSPACE_SEMANTIC_TOKENS_REFRESH)
                    self.refresh("inlay_hint", types.WORKSPACE_INLAY_HINT_REFRESH)
            return snapshot

        def ended(task: asyncio.Task[Snapshot]) -> None:
            if not task.cancelled() and task.exception():
                logger.error("Cannot analyse %s", file.uri, exc_info=task.exception())
            self._schedule()

        file.checking = asyncio.create_task(publish())
        file.checking.add_done_callback(ended)
        return file.checking

    def _search(self, file: OpenFile, snapshot: Snapshot, paused: bool) -> None:
        document = snapshot.document
        if document.rules.rules or document.provisional:
            kept = document.reading if document.provisional else None
            job = Job(document.text, document.source.path, snapshot.given, kept, file.typing_at)
            self.background.submit(file.uri, job, partial(self._answered, file), paused)
        else:
            self._searched(file, None)

    def _answered(self, file: OpenFile, result: Result | Reading | None) -> None:
        """A keystroke keeps the reading, and the search process reconsiders it once typing pauses."""
        assert file.snapshot
        document = file.snapshot.document
        if isinstance(result, Reading):
            self._check(file, result)
            return
        if result and document.provisional and not result.is_provisional:
            file.snapshot = file.snapshot.confirmed()
        self._searched(file, None if document.refusal else result)

    def _searched(self, file: OpenFile, result: Result | None) -> None:
        file.result = result
        file.searched.set()
        if file.snapshot:
            shown = file.shown(file.snapshot, result.reports if result else file.structural, is_searched=True)
            left_out = result.left_out if result else file.published[1]
            if (shown, left_out) != file.published:
                self._log(result.failures if result else [])
                self._publish(file, shown, left_out)
        self.refresh("code_lens", types.WORKSPACE_CODE_LENS_REFRESH)
        if self.options.get("notifyAnalyzed"):
            self.protocol.send_json("cfgls/analyzed", {"uri": file.uri, "version": file.version})

    def _log(self, failures: list[str]) -> None:
        for failure in failures:
            logger.error("%s", failure)
            self.window_log_message(types.LogMessageParams(types.MessageType.Error, failure))

    def _publish(self, file: OpenFile, shown: list[Report], left_out: int) -> None:
        file.published = shown, left_out
        found = self.diagnostics(file.uri, file.lines, shown) + diagnostics.overflow(left_out)
        params = {"uri": file.uri, "version": file.version, "diagnostics": found}
        self.protocol.send_json(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def diagnostics(self, uri: str, lines: Lines, reports: list[Report]) -> list[dict[str, Any]]:
        related = self.can("text_document.publish_diagnostics.related_information", True)
        positions = self.positions(lines)
        found = [diagnostics.diagnostic(report, uri, positions, related) for report in reports]
        if self.can("text_document.publish_diagnostics.code_description_support"):
            for diagnostic in found:
                if page := page_uri(diagnostic["code"]):
                    diagnostic["codeDescription"] = {"href": page}
        return found

    async def answer(
        self,
        uri: str,
        compute: Callable[[Snapshot, Positions], T],
        settled: bool = False,
        ended: Event | None = None,
    ) -> T | None:
        """Runs a request in a thread, on the text as it is now. An unknown document gets None.

        A request that edits must be `settled`: it cannot go by a reading that was only kept while typing.
        A slow one polls `ended`, which is set if the request is cancelled.
        """
        file = self.files.get(uri)
        snapshot = await self.current(file) if file else None

        def run() -> T | None:
            taken = snapshot.settled if snapshot and settled else snapshot
            if taken is None or taken.document.refusal:
                return None
            return compute(taken, self.positions(taken.document.lines))

        try:
            return await asyncio.get_running_loop().run_in_executor(self._threads, run)
        finally:
            if ended:
                ended.set()
