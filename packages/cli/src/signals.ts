/** Holds off the signals that end a process, while there is something to finish or to put back. */
import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK"] as const;

let holds = 0;

/** As a shell has it. */
export const exitCodeFor = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

/** A signal that came during synchronous work is only delivered by the event loop. */
export const deliverSignals = (): Promise<void> => setImmediate().then(() => setImmediate());

/** While `work` runs, a signal goes to `listener` and does not end the process. */
export async function handlingSignals<Result>(
  listener: (signal: NodeJS.Signals) => void,
  work: () => Promise<Result>,
): Promise<Result> {
  SIGNALS.forEach((signal) => process.on(signal, listener));
  holds++;
  try {
    return await work();
  } finally {
    await deliverSignals();
    holds--;
    SIGNALS.forEach((signal) => process.off(signal, listener));
  }
}

/** A signal ends the process only once `work` is done, unless a caller handles it. */
export async function deferringSignals(work: () => Promise<void>): Promise<void> {
  let received: NodeJS.Signals | undefined;
  try {
    await handlingSignals((signal) => (received = signal), work);
  } finally {
    if (received && holds === 0) process.exit(exitCodeFor(received));
  }
}
