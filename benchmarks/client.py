"""A bare LSP client on a real server process. Unlike a library's, it can send anything and adds no delay."""

import json
import queue
import subprocess
import sys
import threading
from itertools import count

SERVE = [sys.executable, "-m", "cfgls", "serve"]
LITERALS = {
    "textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}}
}


class Client:
    def __init__(
        self, command=SERVE, capabilities=None, options=None, process_id=None, initialize=True, **popen
    ):
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **popen)
        self.inbox = queue.SimpleQueue()
        # What `wait` passed over.
        self.skipped = []
        self.versions = {}
        self._ids = count(1)
        threading.Thread(target=self._read, daemon=True).start()
        params = {
            "processId": process_id,
            "capabilities": LITERALS if capabilities is None else capabilities,
            "initializationOptions": options,
        }
        if initialize:
            self.capabilities = self.request("initialize", params)["result"]["capabilities"]
            self.notify("initialized", {})

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.wait()

    def _read(self):
        stream = self.process.stdout
        while header := stream.readline():
            if not header.startswith(b"Content-Length: "):
                self.inbox.put(ValueError(f"not protocol: {header!r}"))
                return
            while stream.readline().strip():
                pass
            self.inbox.put(json.loads(stream.read(int(header.split()[1]))))
        self.inbox.put(EOFError("the server has ended"))

    def send(self, message):
        body = message if isinstance(message, bytes) else json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def wait(self, wanted, timeout=60):
        while True:
            message = self.inbox.get(timeout=timeout)
            if isinstance(message, Exception):
                raise message
            if wanted(message):
                return message
            self.skipped = [*self.skipped[-50:], message]

    def notify(self, method, params):
        self.send({"method": method, "params": params})

    def request(self, method, params):
        number = next(self._ids)
        self.send({"id": number, "method": method, "params": params})
        return self.wait(lambda message: message.get("id") == number and "method" not in message)

    def open(self, uri, text):
        self.versions[uri] = 1
        document = {"uri": uri, "languageId": "cfgls", "version": 1, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": document})

    def change(self, uri, line, start, end, text):
        self.versions[uri] += 1
        where = {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}
        document = {"uri": uri, "version": self.versions[uri]}
        self.notify(
            "textDocument/didChange",
            {"textDocument": document, "contentChanges": [{"range": where, "text": text}]},
        )

    def diagnostics(self, uri):
        """The next publication for the latest version."""

        def wanted(message):
            params = message.get("params") or {}
            return "diagnostics" in params and (params["uri"], params.get("version")) == (
                uri,
                self.versions[uri],
            )

        return self.wait(wanted)["params"]["diagnostics"]
