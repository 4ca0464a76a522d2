"""A document that is open in the editor."""

from __future__ import annotations

import asyncio
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from typing import NamedTuple
from urllib.parse import urlsplit

from pygls.uris import to_fs_path

from cfgls.features.reports import Report, most_important
from cfgls.features.steadiness import merged, untouched
from cfgls.features.unfinished import awaits_its_arrow, quieted
from cfgls.lsp.worker import Result
from cfgls.syntax.document import Document
from cfgls.syntax.reader import read, reconsidered, typed
from cfgls.syntax.reading import Reading
from cfgls.syntax.text.encodings import Encoding
from cfgls.syntax.text.files import encoding_in_editor
from cfgls.syntax.text.lines import Lines
from cfgls.workspace.settings import Settings
from cfgls.workspace.snapshot import Snapshot

# Up to this much text, the checks that take a pass over the whole grammar are not worth waiting for.
_SMALL = 5000
_serials = count()


class Checked(NamedTuple):
    """A version of the text with its structural findings."""

    snapshot: Snapshot
    reports: list[Report]
    left_out: int


class OpenFile:
    def __init__(self, uri: str, version: int, text: str) -> None:
        self.uri, self.version, self.lines = uri, version, Lines(text)
        self.path = to_fs_path(uri) if uri.startswith("file:") else None
        # An editor does not tell the encoding, but a fix must not write what it lacks.
        self.encoding = encoding_in_editor(self.path, text) if self.path else Encoding()
        # The last version that was read, and the work and the settings for the last that was asked for.
        self.snapshot: Snapshot | None = None
        self.checking: asyncio.Task[Snapshot] | None = None
        self.settings: Settings | None = None
        self.result: Result | None = None
        # The structural reports on the last version, and what the last search added that is still good.
        self.structural: list[Report] = []
        self._added: tuple[Document, list[Report]] | None = None
        self.published: tuple[list[Report], int] = [], 0
        # Where the last edit ended, and whether it was a keystroke rather than a fix or a paste.
        self.caret: int | None = None
        self.is_typing = False
        # Its own, so that its versions are read in order and no other file waits for them.
        self._thread = ThreadPoolExecutor(1)
        self.touch()

    @property
    def typing_at(self) -> int | None:
        """The caret, if the last edit was a keystroke."""
        return self.caret if self.is_typing else None

    def touch(self) -> None:
        """The text or the settings changed."""
        # Unlike the client's version, this never comes round again.
        self.serial = next(_serials)
        self.stale = True
        self.result = None
        self.searched = asyncio.Event()

    def shown(self, snapshot: Snapshot, reports: list[Report], is_searched: bool) -> list[Report]:
        """What the editor is to get for some reports on the text as it is now."""
        document = snapshot.document
        if is_searched:
            structural = set(self.structural)
            self._added = document, [report for report in reports if report not in structural]
        else:
            added = untouched(*self._added, document) if self._added else []
            self.structural, self._added = reports, (document, added)
            reports = merged(reports, [report for report in added if report.code in snapshot.context.active])
        reports = quieted(snapshot, self.typing_at, reports, self.published[0])
        return [report for report in reports if not awaits_its_arrow(document.text, report, self.caret)]

    def check(self, settings: Settings, reading: Reading | None) -> asyncio.Future[Checked]:
        """Of the text as it is now. `reading` is one that was chosen for it meanwhile."""
        self.stale, self.settings = False, settings
        loop = asyncio.get_running_loop()
        return loop.run_in_executor(self._thread, self._check, self.lines, settings, reading)

    def _check(self, lines: Lines, settings: Settings, reading: Reading | None) -> Checked:
        previous = self.snapshot
        if previous and reading:
            document = reconsidered(previous.document, reading)
        elif previous and previous.document.source.read_as == settings.read_as:
            document = typed(lines, previous.document)
        else:
            document = read(lines, path=self.path or urlsplit(self.uri).path, read_as=settings.read_as)
        snapshot = self.snapshot = Snapshot(document, settings, self.encoding, previous)
        quiet = document.refusal and document.refusal.code == "not-a-grammar"
        findings = [] if quiet else snapshot.findings(whole_grammar=len(document.text) <= _SMALL)
        return Checked(snapshot, *most_important(snapshot, findings))
