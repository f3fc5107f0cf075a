/**
 * Tells the program when a guard has hidden a key or redirected a write.
 *
 * Each file may have its own copy of the helpers, so they find the listener on the global object.
 * All that limits and shapes an event is in the listener, which only a caller of `onBlocked` ships.
 */
import { builtins, globalNamed, hasOwn, isPresent, table } from "./builtins";

/** One act of a guard. It never holds a value. */
export interface Blocked {
  /** A destructuring pattern counts as a read. */
  construct: "loop" | "read" | "call" | "in" | "write" | "update";
  /** Cut after 200 characters. */
  key: string;
  /** As the engine writes it. The first frames are the guard's own. */
  stack: string | undefined;
}

/** Compiled code of every release calls this, so the signature is fixed. */
export type Listener = (construct: Blocked["construct"], name: PropertyKey) => void;

/**
 * Sends what the guards of this realm block to `handler`, at most 100 times in a second. With no
 * argument, stops.
 */
export function onBlocked(handler?: (blocked: Blocked) => unknown): void {
  var second: number;
  var left: number;
  var isBusy: boolean;
  var listener: Listener = function (construct, name) {
    if (isBusy || !handler) return;
    try {
      isBusy = true;
      if (second !== (second = (globalThis.Date.now() / 1000) | 0)) left = 100;
      if (left-- > 0) {
        var key = name.toString().slice(0, 200);
        var result = handler({ construct: construct, key: key, stack: globalThis.Error().stack });
        if (result) (result as Promise<unknown>).catch(isPresent);
      }
    } catch (_ignored) {
      // Neither this nor the rejection of an async handler, above, may reach the program.
    }
    isBusy = false;
  };
  var descriptor = table();
  descriptor.value = handler && listener;
  descriptor.writable = true;
  builtins().Object.defineProperty(globalThis, "ownkey.blocked", descriptor);
}

/** Returns what a hidden key reads as. */
export function tell(construct: Blocked["construct"], name: PropertyKey): undefined {
  var listener = globalNamed("ownkey.blocked");
  if (typeof listener === "function") listener(construct, name);
}

/** Returns `names`, having told of each inherited key that a loop over them leaves out. */
export function tellSkipped(object: unknown, names: string[]): string[] {
  if (!globalNamed("ownkey.blocked")) return names;
  try {
    for (var name in builtins().parent(builtins().Object(object))) {
      if (!hasOwn(object, name) && names.indexOf(name) < 0) tell("loop", name);
    }
  } catch (_noPrototype) {
    // The loop itself throws, if it should.
  }
  return names;
}
