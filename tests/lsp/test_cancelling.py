"""A cancelled request stops working."""

import asyncio
from threading import Event

from lsprotocol import types

from cfgls.features import parse_trees
from cfgls.fixing.fix_all import FixAll
from cfgls.lsp import panel
from cfgls.lsp.server import OpenFile, Server
from tests.support import snapshot


async def test_a_cancelled_parse_gives_up_its_thread(monkeypatch):
    server, started, budgets = Server(), Event(), []
    list(server.protocol.lsp_initialize(types.InitializeParams(types.ClientCapabilities())))
    panel.register(server)
    file = server.files["g"] = OpenFile("g", 1, "S -> a")
    file.snapshot, file.stale = snapshot("S -> a"), False

    def parsing(grammar, sentence, order, budget):
        budgets.append(budget)
        started.set()
        while not budget.spent():
            pass

    monkeypatch.setattr(parse_trees, "sentence_view", parsing)
    params = {"textDocument": {"uri": "g"}, "sentence": "a"}
    request = asyncio.ensure_future(server.protocol.fm.features["cfgls/parse"](params))
    await asyncio.to_thread(started.wait, 60)
    assert not budgets[0].cancelled()
    request.cancel()
    await asyncio.wait([request])
    assert budgets[0].cancelled()


def test_a_cancelled_fix_all_stops():
    taken = snapshot("S -> S a | b")
    assert FixAll(taken).run().applied
    assert not FixAll(taken, cancelled=lambda: True).run().applied
