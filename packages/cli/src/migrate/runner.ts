/** Runs the test command, again and again, and says whether it passed. */
import type { ChildProcess } from "node:child_process";
import { closeSync, openSync, readFileSync, statSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import spawn from "cross-spawn";
import { printable, type Trial } from "../../../core/src";
import type { Session } from "../run/session";
import { cannotRun, SIGNALLED, SIGNALS } from "../run/spawn";
import { colorsFor, note, printableLines } from "../terminal";
import { lostSince, passedInJUnit, passedInTap } from "./results";

export interface ResultFlags {
  tap?: boolean;
  junit?: string;
}

/** The migration cannot go on. Nothing has been changed, or all has been put back. */
export class Stop extends Error {
  constructor(
    message: string,
    readonly exitCode = 1,
  ) {
    super(message);
  }
}

export type Trials = ReadonlyMap<string, Trial>;

/** A guard can make a loop endless. A run counts as failed after this many times the slowest pass. */
const PATIENCE = { factor: 5, atLeastMs: 20_000 };
const LINES_SHOWN = 30;

export class Runner {
  runs = 0;
  readonly report: string;
  /** The end of what the last run printed, with the tests that it lost. */
  lastOutput = "";

  #slowestMs = 0;
  /** The tests that pass without ownkey, when results are compared. */
  #reference: string[] | undefined;
  #child: ChildProcess | undefined;
  #signal: NodeJS.Signals | undefined;

  constructor(
    private readonly command: string[],
    private readonly flags: ResultFlags,
    readonly session: Session,
  ) {
    this.report = join(session.folder, "report.jsonl");
    SIGNALS.forEach((signal) => process.on(signal, this.#interrupt));
  }

  close(): void {
    SIGNALS.forEach((signal) => process.off(signal, this.#interrupt));
    this.session.close();
  }

  untouched(): Promise<boolean> {
    return this.#run("without ownkey", process.env, Infinity);
  }

  /** Afterwards `report` holds this run's findings alone. */
  reporting(label: string, trials?: Trials): Promise<boolean> {
    closeSync(openSync(this.report, "w"));
    const env = this.session.prepare("report", this.report, trials);
    // The first such run also compiles every file.
    return this.#run(label, env, trials ? this.#patience() : Infinity);
  }

  enforcing(label: string, trials: Trials): Promise<boolean> {
    return this.#run(label, this.session.prepare("enforce", this.report, trials), this.#patience());
  }

  /** Throws if the user has asked to stop. */
  async checkInterrupted(): Promise<void> {
    // A signal that came during synchronous work is only delivered by the event loop.
    await setImmediate().then(() => setImmediate());
    if (this.#signal) throw new Stop("interrupted.", SIGNALLED + constants.signals[this.#signal]);
  }

  #patience(): number {
    return Math.max(this.#slowestMs * PATIENCE.factor, PATIENCE.atLeastMs);
  }

  readonly #interrupt = (signal: NodeJS.Signals): void => {
    this.#kill(this.#signal ? "SIGKILL" : "SIGTERM");
    this.#signal = signal;
    setTimeout(() => this.#kill("SIGKILL"), 2000).unref();
  };

  /** The command leads a process group, so this also reaches what it has started. */
  #kill(signal: NodeJS.Signals): void {
    try {
      if (this.#child?.pid) process.kill(-this.#child.pid, signal);
    } catch {
      this.#child?.kill(signal);
    }
  }

  async #run(label: string, env: NodeJS.ProcessEnv, limitMs: number): Promise<boolean> {
    await this.checkInterrupted();
    process.stderr.write(`Run ${++this.runs}: ${printable(label)}... `);
    const [out, err] = ["stdout", "stderr"].map((name) => join(this.session.folder, name));
    const { junit, tap } = this.flags;
    const writtenAt = (): number =>
      (junit && statSync(junit, { throwIfNoEntry: false })?.mtimeMs) || 0;
    const [before, start] = [writtenAt(), Date.now()];
    const ending = await this.#spawn(env, [out, err], limitMs);
    const elapsed = Date.now() - start;
    if (this.#signal) note("stopped");
    await this.checkInterrupted();

    const [stdout, stderr] = [out, err].map((file) => readFileSync(file, "utf8"));
    let lost: string[] = [];
    let passed = ending === 0;
    if (tap || junit) {
      const xml = junit && writtenAt() !== before ? readFileSync(junit, "utf8") : "";
      const now = [...(tap ? passedInTap(stdout) : []), ...passedInJUnit(xml)];
      this.#reference ??= now;
      lost = lostSince(this.#reference, now);
      passed = ending !== "timed out" && now.length > 0 && lost.length === 0;
    }
    if (passed) this.#slowestMs = Math.max(this.#slowestMs, elapsed);
    const tail = (text: string): string[] =>
      text.trimEnd().split(/\r?\n/).filter(Boolean).slice(-LINES_SHOWN);
    const names = lost.slice(0, LINES_SHOWN).map((name) => `No longer passes: ${name}`);
    this.lastOutput = printableLines(
      [...tail(stdout), ...tail(stderr), ...names].map((line) => `  | ${line}`).join("\n"),
    );

    const { green, red } = colorsFor(process.stderr);
    const verdict = passed ? green("passed") : red(ending === "timed out" ? ending : "failed");
    note(`${verdict} (${(elapsed / 1000).toFixed(1)} s)`);
    return passed;
  }

  /** Output goes to files, so that a server which the command leaves behind holds no pipe open. */
  async #spawn(
    env: NodeJS.ProcessEnv,
    files: string[],
    limitMs: number,
  ): Promise<number | "timed out"> {
    const [name, ...args] = this.command;
    const outputs = files.map((file) => openSync(file, "w"));
    const detached = process.platform !== "win32";
    const child = (this.#child = spawn(name, args, {
      env,
      detached,
      stdio: ["ignore", ...outputs],
    }));
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise((resolve, reject) => {
        let isLate = false;
        const giveUp = (): void => {
          isLate = true;
          this.#kill("SIGKILL");
        };
        if (limitMs < Infinity) timer = setTimeout(giveUp, limitMs);
        child.on("exit", (code) => resolve(isLate ? "timed out" : (code ?? 1)));
        child.on("error", (error) => {
          note("not started");
          reject(new Stop(cannotRun(name, error)));
        });
      });
    } finally {
      if (this.#signal) this.#kill("SIGKILL");
      clearTimeout(timer);
      outputs.forEach((descriptor) => closeSync(descriptor));
      this.#child = undefined;
    }
  }
}
