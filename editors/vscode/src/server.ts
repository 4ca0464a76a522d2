/** The language server's life: started when first needed, and again when its settings change. */

import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";
import { type DynamicFeature, type Executable, LanguageClient, State } from "vscode-languageclient/node";
import { GRAMMARS, OWN_GRAMMARS } from "./grammars.ts";
import { findPython, ISOLATED } from "./python.ts";
import { type LaunchSettings, launchSettings, serverSettings } from "./settings.ts";
import { isSteps, showSteps } from "./steps.ts";

const TIME_TO_STOP = 5000;

/** Keeps a feature from other tools' files, where even an idle provider would compete with their own. */
function confine(feature: Pick<DynamicFeature<unknown>, "initialize">): void {
  const initialize = feature.initialize.bind(feature);
  feature.initialize = (capabilities) => initialize(capabilities, OWN_GRAMMARS);
}

export class Server {
  readonly #context: vscode.ExtensionContext;
  readonly #log = vscode.window.createOutputChannel("cfgls", { log: true });
  readonly #news = new vscode.EventEmitter<string | undefined>();
  readonly #settingsFiles = vscode.workspace.createFileSystemWatcher("**/{cfgls,pyproject}.toml");
  #client: Promise<LanguageClient> | undefined;
  #reported: Promise<LanguageClient> | undefined;
  #launchedWith = "";

  /** Fires when an answer may have changed although the text did not: for one URI, or for all. */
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
    this.#news.fire(undefined);
  }

  async stop(): Promise<void> {
    const stopped = this.#client
      ?.then((client) => client.dispose())
      .catch((error) => this.#log.debug(`No server to stop cleanly: ${error}`));
    // A server that hangs while it starts must not block its successor.
    await Promise.race([stopped, setTimeout(TIME_TO_STOP)]);
  }

  async request<Result>(name: string, params: object, token?: vscode.CancellationToken): Promise<Result> {
    const [client, method] = [await this.#connect(), `cfgls/${name}`];
    // An undefined token would be sent as a second parameter.
    return token ? client.sendRequest(method, params, token) : client.sendRequest(method, params);
  }

  /** Fails quietly: someone who only opens configuration files need not hear about Python. */
  classify(text: string): Promise<boolean | undefined> {
    return this.request<{ grammar: boolean }>("classify", { text }).then(
      (answer) => answer.grammar,
      () => undefined,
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
      documentSelector: GRAMMARS,
      outputChannel: this.#log,
      synchronize: { fileEvents: this.#settingsFiles },
      initializationOptions: () => ({
        ...serverSettings(),
        lensCommand: "cfgls.showPanel",
        notifyAnalyzed: true,
      }),
      middleware: {
        workspace: { configuration: ({ items }) => items.map(serverSettings) },
        window: {
          async showDocument(params, token, next) {
            const file = vscode.Uri.parse(params.uri);
            if (!isSteps(file)) return next(params, token);
            await showSteps(file);
            return { success: true };
          },
        },
      },
    });
    confine(client.getFeature("textDocument/formatting"));
    confine(client.getFeature("textDocument/semanticTokens"));
    client.onNotification("cfgls/analyzed", ({ uri }) => this.#news.fire(uri));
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
    this.#news.fire(undefined);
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
