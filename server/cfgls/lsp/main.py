"""`cfgls serve`."""

from __future__ import annotations

import asyncio
import gc
import logging
import os
import sys
from typing import NoReturn

from pygls.exceptions import JsonRpcException

from cfgls.lsp import annotations as annotation_handlers
from cfgls.lsp import code_actions, editing, lifecycle, navigation, panel, transport
from cfgls.lsp.server import Server


def _is_a_fault(record: logging.LogRecord) -> bool:
    """A refused request, such as a rename to a name that is taken, is no reason for a traceback."""
    return not (record.exc_info and isinstance(record.exc_info[1], JsonRpcException))


def serve() -> NoReturn:
    logging.basicConfig(level=logging.WARNING, format="cfgls: %(levelname)s: %(message)s")
    # A large grammar is millions of objects, and a full collection would stall a keystroke.
    gc.set_threshold(50_000, 20, 100)
    # A request's thread gives way to typing sooner.
    sys.setswitchinterval(0.001)
    logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_a_fault)
    server = Server()
    for handlers in (lifecycle, code_actions, editing, navigation, annotation_handlers, panel):
        handlers.register(server)
    status: object = 1
    try:
        asyncio.new_event_loop().run_until_complete(transport.run(server.protocol, server.ended))
    except SystemExit as stop:
        status = stop.code
    except KeyboardInterrupt:
        status = 130
    finally:
        server.background.stop()
    # Threads that are blocked on a pipe, or deep in a request, would hold up a normal exit.
    os._exit(status if isinstance(status, int) else 1)
