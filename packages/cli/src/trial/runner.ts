/** Runs the user's command on given edits or pins, again and again, and says what each run saw. */
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { causeOf, type Entry, printable } from "../../../core/src";
import { NotPutBack } from "../edit/write";
import { Stop } from "../failure";
import type { CommonFlags } from "../flags";
import { readReport } from "../report";
import { deliverSignals, exitCodeFor, handlingSignals } from "../signals";
import { colorsFor, note } from "../terminal";
import type { Coverage } from "./coverage";
import { excerptOf } from "./excerpt";
import { gapsIn } from "./gaps";
import { expectRepeat } from "./repeats";
import { lostSince, passedInJUnit, passedInTap } from "./results";
import { Session } from "./session";
import { cannotRun, runInBackground } from "./spawn";
import { trialsOf, type Tried } from "./trial";

export interface RunnerFlags extends CommonFlags {
  dryRun?: boolean;
  tap?: boolean;
  junit?: string;
}

export interface Run {
  passed: boolean;
  /** In an edited file, their positions are in the edited text. */
  findings: Entry[];
  coverage: Coverage;
  /** How code got past ownkey, each with what helps. */
  gaps: string[];
  /** The edited files that ran, and only ever as edited. The run has tested no others. */
  served: Set<string>;
  /** Those that ran from other text, as the user had saved them or a compiler came first. */
  bypassed: Set<string>;
}

/** A guard can make a loop endless. A run counts as failed after this many times the slowest pass. */
const PATIENCE = { factor: 5, atLeastMs: 20_000 };

/** Whatever `use` throws ends the command with a `Stop`. It must write with `writeAll`, if at all. */
export async function withRunner<Result>(
  command: string[],
  flags: RunnerFlags,
  use: (runner: Runner) => Promise<Result>,
): Promise<Result> {
  const stop = new AbortController();
  const work = async (): Promise<Result> => {
    const session = new Session(flags);
    try {
      return await use(new Runner(command, flags, session, stop.signal));
    } catch (error) {
      if (error instanceof NotPutBack) throw error;
      const exitCode = error instanceof Stop ? error.exitCode : undefined;
      throw new Stop(`${causeOf(error)} Nothing was changed.`, exitCode);
    } finally {
      session.close();
    }
  };
  return handlingSignals(
    (signal) => stop.abort(new Stop("interrupted.", exitCodeFor(signal))),
    work,
  );
}

export class Runner {
  runs = 0;
  /** The end of what the latest run to fail printed, with the tests that it lost. */
  lastFailure = "";

  readonly #startedAt = Date.now();
  #output = "";
  #whyNoRepeat: ((later: Coverage) => string | undefined) | undefined;
  #slowestMs: number | undefined;
  /** The tests that pass without ownkey, when results are compared. */
  #reference: string[] | undefined;

  constructor(
    private readonly command: string[],
    private readonly flags: RunnerFlags,
    private readonly session: Session,
    private readonly stop: AbortSignal,
  ) {}

  passesUntouched(): Promise<boolean> {
    return this.#judge("without ownkey", process.env, Infinity);
  }

  /** Stops the command if a run passes without the code that the first one watched. */
  async run(mode: "report" | "enforce", label: string, tried?: Tried): Promise<Run> {
    const report = join(this.session.folder, "report.jsonl");
    writeFileSync(report, "");
    const trials = tried && trialsOf(tried);
    const env = this.session.prepare(mode, report, trials);
    // The first run under ownkey tries nothing out, and has to compile every file.
    const passed = await this.#judge(label, env, tried ? this.#patience() : Infinity);

    const coverage = this.session.coverage();
    const replay = passed && this.#whyNoRepeat?.(coverage);
    if (replay) throw new Stop(replay);
    this.#whyNoRepeat ??= expectRepeat(coverage, this.command, this.#startedAt);

    const loaded = [...(trials ?? [])]
      .filter(
        ([file, { edited }]) => edited && (coverage.files.has(file) || coverage.edits.has(file)),
      )
      .map(([file]) => file);
    const served = new Set(loaded.filter((file) => coverage.edits.get(file)));
    const bypassed = new Set(loaded.filter((file) => !served.has(file)));
    const findings = readReport(report).entries.filter(({ file }) => !bypassed.has(file));
    return { passed, findings, coverage, gaps: gapsIn(coverage, this.#output), served, bypassed };
  }

  /** Throws if the user has asked to stop. */
  async checkInterrupted(): Promise<void> {
    await deliverSignals();
    this.stop.throwIfAborted();
  }

  #patience(): number {
    return Math.max((this.#slowestMs ?? Infinity) * PATIENCE.factor, PATIENCE.atLeastMs);
  }

  async #judge(label: string, env: NodeJS.ProcessEnv, limitMs: number): Promise<boolean> {
    await this.checkInterrupted();
    process.stderr.write(`Run ${++this.runs}: ${printable(label)}... `);
    const { command, stop } = this;
    const { junit, tap } = this.flags;
    const outputs = ["stdout", "stderr"].map((name) => join(this.session.folder, name));
    const writtenAt = (): number =>
      (junit && statSync(junit, { throwIfNoEntry: false })?.mtimeMs) || 0;
    const [before, start] = [writtenAt(), Date.now()];
    const ending = await runInBackground(command, { env, outputs, limitMs, stop }).catch(
      (error) => {
        note("not started");
        throw new Stop(cannotRun(command[0], error));
      },
    );
    const elapsed = Date.now() - start;
    if (stop.aborted) note("stopped");
    await this.checkInterrupted();

    const [stdout, stderr] = outputs.map((file) => readFileSync(file, "utf8"));
    this.#output = `${stdout}\n${stderr}`;
    let lost: string[] = [];
    let passed = ending === 0;
    if (tap || junit) {
      const xml = junit && writtenAt() !== before ? readFileSync(junit, "utf8") : "";
      const now = [...(tap ? passedInTap(stdout) : []), ...passedInJUnit(xml)];
      this.#reference ??= now;
      lost = lostSince(this.#reference, now);
      passed = ending !== "timed out" && now.length > 0 && lost.length === 0;
    }
    if (passed) this.#slowestMs = Math.max(this.#slowestMs ?? 0, elapsed);

    const { green, red } = colorsFor(process.stderr);
    const verdict = passed ? green("passed") : red(ending === "timed out" ? ending : "failed");
    note(`${verdict} (${(elapsed / 1000).toFixed(1)} s)`);
    if (!passed) this.lastFailure = excerptOf([stdout, stderr], lost);
    return passed;
  }
}
