/** VS Code in Chromium, worked with keyboard and mouse. */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { becomes, eventually, TIMEOUT } from "./eventually.ts";
import { type Host, SETTINGS, type Setup, startHost } from "./host.ts";

export const GRAMMAR_LANGUAGE = "Context-Free Grammar";
export const WINDOW = { width: 1440, height: 900 };
// How long one try at a menu may take before it is opened again.
const ONE_TRY = { timeout: 10_000 };
const SUGGESTION_DELAY = 400;
const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  "--disable-sync",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export class Workbench {
  host!: Host;
  page!: Page;
  #browser: Browser | undefined;

  async start(setup: Setup): Promise<void> {
    this.host = await startHost(setup);
    const lookUp = ["-c", 'command -v "$0"', process.env.CHROMIUM ?? "chromium"];
    const executablePath = execFileSync("sh", lookUp, { encoding: "utf8" }).trim();
    this.#browser = await chromium.launch({ executablePath, args: OFFLINE });
    const context = await this.#browser.newContext({
      viewport: WINDOW,
      deviceScaleFactor: process.env.SCREENSHOTS ? 1.5 : 1,
      locale: "en-US",
    });
    context.setDefaultTimeout(TIMEOUT);
    await context.route(
      (url) => url.origin !== this.host.origin,
      (route) => route.abort(),
    );
    this.page = await context.newPage();
    await this.page.goto(`${this.host.origin}/?folder=${encodeURIComponent(this.host.workspace)}`);
  }

  async stop(): Promise<void> {
    await this.#browser?.close();
    await this.host?.stop();
  }

  editor(name: string): Locator {
    return this.page.locator(`.editor-instance .monaco-editor[data-uri$="/${name}"]`);
  }

  panel(selector: string): Locator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator(selector);
  }

  async open(name: string): Promise<void> {
    await eventually(async () => {
      await this.page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick(ONE_TRY);
      await this.editor(name).and(this.page.locator(".focused")).waitFor(ONE_TRY);
    });
  }

  /** Key by key, and slowly enough before each Enter for the suggestions to be up. */
  async type(text: string): Promise<void> {
    for (const [index, line] of text.split("\n").entries()) {
      if (index) await this.page.keyboard.press("Enter");
      await this.page.keyboard.type(line);
      await this.page.waitForTimeout(SUGGESTION_DELAY);
    }
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async command(title: string): Promise<void> {
    await eventually(async () => {
      await this.press("F1");
      await this.pick(title, ">");
    });
  }

  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent("load"), this.command("Developer: Reload Window")]);
  }

  async pick(label: string, prefix = ""): Promise<void> {
    const picker = this.page.locator(".quick-input-widget");
    await picker.locator("input[type=text]").fill(prefix + label, ONE_TRY);
    await picker.locator(".label-name").getByText(label, { exact: true }).first().click(ONE_TRY);
  }

  /** In the editor, since this code-server has no file watcher to notice the settings change on disk. */
  async configure(settings: object): Promise<void> {
    const text = JSON.stringify({ ...SETTINGS, ...settings });
    await this.command("Preferences: Open User Settings (JSON)");
    await this.editor("settings.json").and(this.page.locator(".focused")).waitFor();
    await this.press("Control+a", "Delete");
    await this.page.keyboard.insertText(text);
    await this.saves("../data/User/settings.json", text);
  }

  /** Opens the quick-fix menu at the cursor, and gives the entry. */
  quickFix(title: string): Promise<Locator> {
    return eventually(async () => {
      await this.press("Escape", "Control+.");
      const entry = this.page.locator(".action-widget .monaco-list-row.focused", { hasText: title });
      await entry.waitFor(ONE_TRY);
      return entry;
    });
  }

  /** Picks a code action from the menu that `open` brings up. */
  choose(title: string, open: () => Promise<void>): Promise<void> {
    return eventually(async () => {
      await this.press("Escape");
      await open();
      const rows = this.page.locator(".action-widget .monaco-list-row");
      await rows.filter({ hasText: title }).waitFor(ONE_TRY);
      const focused = rows.and(this.page.locator(".focused"));
      for (let left = await rows.count(); !(await focused.innerText(ONE_TRY)).includes(title); left--) {
        if (!left) throw new Error(`${title} cannot be reached`);
        await this.press("ArrowDown");
      }
      await this.press("Enter");
    });
  }

  /** Saves until the file has this text: an edit arrives a moment after the key that asked for it. */
  saves(name: string, text: string): Promise<void> {
    return becomes(async () => {
      await this.press("Control+s");
      return readFileSync(join(this.host.workspace, name), "utf8");
    }, text);
  }

  hasWarnings(name: string, count: number): Promise<void> {
    return becomes(() => this.editor(name).locator(".squiggly-warning").count(), count);
  }

  hasLanguage(name: string): Promise<void> {
    return becomes(
      async () => (await this.page.locator('[id="status.editor.mode"]').innerText()).trim(),
      name,
    );
  }

  /** When GALLERY names a folder, pictures of the window in both themes, after each of these moves. */
  async gallery(name: string, ...moves: (() => Promise<unknown>)[]): Promise<void> {
    const folder = process.env.GALLERY;
    if (!folder) return;
    const isDark = await this.page.locator(".monaco-workbench.vs-dark").count();
    for (const theme of isDark ? ["dark", "light"] : ["light", "dark"]) {
      for (const [index, move] of moves.entries()) {
        await move();
        await this.page.waitForTimeout(SUGGESTION_DELAY);
        await this.page.screenshot({ path: join(folder, `${name}-${theme}-${index}.png`) });
      }
      await this.command("Preferences: Toggle between Light/Dark Themes");
    }
  }

  /** Takes the manual's pictures, when SCREENSHOTS names a folder for them. */
  async screenshot(name: string, height: number): Promise<void> {
    const folder = process.env.SCREENSHOTS;
    if (!folder) return;
    const editors = await this.page.locator(".part.editor").boundingBox();
    const clip = editors ? { ...editors, height } : undefined;
    await this.page.screenshot({ path: join(folder, `${name}.png`), clip, animations: "disabled" });
  }
}
