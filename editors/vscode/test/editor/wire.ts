/** The bundled server, with a record of what the editor sends it. */

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Host } from "./host.ts";

const SERVE = 'echo $$ > "$HOME/pid"; exec python3 -I dist/server/launch.py serve';

export const RECORDED = {
  "cfgls.server.command": ["/bin/sh", "-c", `/usr/bin/tee "$HOME/wire" | /bin/sh -c '${SERVE}'`],
};

interface Message {
  id?: number;
  method?: string;
  params?: { id?: number; kind?: string };
}

export function sent(host: Host): Message[] {
  const path = join(host.workspace, "../wire");
  const bodies = existsSync(path) ? readFileSync(path, "utf8").split(/Content-Length: \d+\r\n\r\n/) : [];
  return bodies.filter(Boolean).map((body) => JSON.parse(body));
}

/** Runs `action` while the server is paused, so that every request is a slow one. */
export async function whilePaused(host: Host, action: () => Promise<void>): Promise<void> {
  const pid = Number(readFileSync(join(host.workspace, "../pid"), "utf8"));
  process.kill(pid, "SIGSTOP");
  try {
    await action();
  } finally {
    process.kill(pid, "SIGCONT");
  }
}
