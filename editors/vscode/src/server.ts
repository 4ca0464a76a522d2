/** The language server's life: started when first needed, and again when its settings change. */

import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";
import { type Executable, LanguageClient, State } from "vscode-languageclient/node";
import { LANGUAGE } from "./protocol.ts";
import { findPython, ISOLATED } from "./python.ts";
import { type LaunchSettings, launchSettings, serverSettings } from "./settings.ts";

const TIME_TO_STOP = 5000;

export class Server {
  readonly #context: vscode.ExtensionContext;
  readonly #log = vscode.window.createOutputChannel("cfgls", { log: true });
  readonly #news = new vscode.EventEmitter<void>();
  readonly #settingsFiles = vscode.workspace.createFileSystemWatcher("**/{cfgls,pyproject}.toml");
  #client: Promise<LanguageClient> | undefined;
  #reported: Promise<LanguageClient> | undefined;
  #launchedWith = "";

  /** Fires when an answer may have changed although the text did not. */
  readonly onNews = this.#news.event;

  constructor(context: vscode.ExtensionContext) {
    this.#context = context;
    context.subscriptions.push(
      this.#log,
      this.#news,
      this.#settingsFiles,
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (["cfgls", "editor.inlayHints"].some((key) => event.affectsConfiguration(key)))
          void this.#reconfigure();
      }),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.#reconfigure()),
    );
  }

  /** Starts the server if need be, and tells the user once if it cannot be started. */
  async start(): Promise<void> {
    const attempt = this.#connect();
    try {
      await attempt;
    } catch (error) {
      if (this.#reported === attempt) return;
      this.#reported = attempt;
      void this.#report(error);
    }
  }

  async restart(): Promise<void> {
    this.#client = this.#launch(this.stop());
    await this.start();
    this.#news.fire();
  }

  async stop(): Promise<void> {
    const stopped = this.#client
      ?.then((client) => client.dispose())
      .catch((error) => this.#log.debug(`No server to stop cleanly: ${error}`));
    // A server that hangs while it starts must not block its successor.
    await Promise.race([stopped, setTimeout(TIME_TO_STOP)]);
  }

  async request<Result>(name: string, params: object): Promise<Result> {
    return (await this.#connect()).sendRequest<Result>(`cfgls/${name}`, params);
  }

  /** Fails quietly: someone who only opens configuration files need not hear about Python. */
  classify(text: string): Promise<boolean> {
    return this.request<{ grammar: boolean }>("classify", { text }).then(
      (answer) => answer.grammar,
      () => false,
    );
  }

  #connect(): Promise<LanguageClient> {
    this.#client ??= this.#launch();
    return this.#client;
  }

  async #launch(previousStopped?: Promise<void>): Promise<LanguageClient> {
    const settings = launchSettings();
    this.#launchedWith = JSON.stringify(settings);
    await previousStopped;
    const client = new LanguageClient("cfgls", "cfgls", await this.#executable(settings), {
      documentSelector: [{ language: LANGUAGE }],
      outputChannel: this.#log,
      synchronize: { fileEvents: this.#settingsFiles },
      initializationOptions: () => ({
        ...serverSettings(),
        lensCommand: "cfgls.showPanel",
        notifyAnalyzed: true,
      }),
      middleware: { workspace: { configuration: ({ items }) => items.map(serverSettings) } },
    });
    client.onNotification("cfgls/analyzed", () => this.#news.fire());
    await client.start();
    return client;
  }

  async #executable(settings: LaunchSettings): Promise<Executable> {
    // The default is the workspace, whose files `python -m` would import and Windows would run.
    const options = { cwd: this.#context.extensionPath };
    const [command, ...args] = settings.command;
    if (command) return { command, args, options };
    const launcher = this.#context.asAbsolutePath("dist/server/launch.py");
    const python = await findPython(settings.python, options);
    return { command: python, args: [...ISOLATED, launcher, "serve"], options };
  }

  async #reconfigure(): Promise<void> {
    if (!this.#client) return;
    if (JSON.stringify(launchSettings()) !== this.#launchedWith) return this.restart();
    const client = await this.#client.catch(() => undefined);
    if (client?.state !== State.Running) return;
    await client.sendNotification("workspace/didChangeConfiguration", {
      settings: { cfgls: serverSettings() },
    });
    this.#news.fire();
  }

  async #report(error: unknown): Promise<void> {
    const message = error instanceof Error ? error.message : String(error);
    this.#log.error(message);
    // A notification would make a link of `[text](command:…)` in a path.
    const choice = await vscode.window.showErrorMessage(
      message.replaceAll("](", "] ("),
      "Open Settings",
      "Try Again",
    );
    if (choice === "Try Again") await this.restart();
    else if (choice) await vscode.commands.executeCommand("workbench.action.openSettings", "cfgls.");
  }
}
