/** Finds a Python that can run the bundled server. */

import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** `-I` drops the working folder, PYTHONPATH and the user's packages, and `-S` all other packages. */
export const ISOLATED = ["-I", "-S"];

const MINIMUM = 11;
const ADVICE = `cfgls needs Python 3.${MINIMUM} or later`;
const PROBE = "import sys; print('%d.%d' % sys.version_info[:2])";
const VERSIONED = [15, 14, 13, 12, MINIMUM].map((minor) => `python3.${minor}`);
const USUAL =
  process.platform === "win32" ? ["py", "python", "python3"] : ["python3", "python", ...VERSIONED];

interface Place {
  cwd: string;
  env?: NodeJS.ProcessEnv;
}

/** Throws an error that tells the user what to install. */
export async function findPython(configured: string, place: Place): Promise<string> {
  let tooOld = "";
  for (const command of configured ? [configured] : USUAL) {
    const [major, minor] = await versionOf(command, place);
    if (major === 3 && minor !== undefined && minor >= MINIMUM) return command;
    if (major) tooOld ||= `${command} is Python ${major}.${minor}`;
  }
  const problem = tooOld || (configured ? `${configured} does not run as Python 3` : "there is none on PATH");
  const remedy = "Install it from python.org or with your package manager, or set cfgls.python.path.";
  throw new Error(`${ADVICE}, but ${problem}. ${remedy}`);
}

async function versionOf(command: string, place: Place): Promise<number[]> {
  try {
    const options = { ...place, timeout: 30_000, windowsHide: true };
    const { stdout } = await promisify(execFile)(command, [...ISOLATED, "-c", PROBE], options);
    return /^(\d+)\.(\d+)\s*$/m.exec(stdout)?.slice(1).map(Number) ?? [];
  } catch {
    return [];
  }
}
