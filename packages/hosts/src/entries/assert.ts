/**
 * `import "ownkey/assert"` ends the process unless its dependencies are being guarded. It imports
 * nothing of ownkey's, so that it also says so from inside a bundle.
 */
import { writeSync } from "node:fs";
import type { HookState } from "../../../core/src";

function assertGuarded(): void {
  const hook = (process as unknown as Record<symbol, HookState | undefined>)[
    Symbol.for("ownkey.hook")
  ];
  const gap = hook?.findGap
    ? hook.findGap()
    : "the hook is not loaded. Start Node with --import ownkey/register.";
  if (gap === undefined) return;
  // Not an error, which a handler of the program's could swallow.
  writeSync(2, `ownkey: refusing to start: ${gap}\n`);
  process.exit(1);
}

assertGuarded();
// By then the rest of the program has been loaded, and no request has been taken.
process.nextTick(assertGuarded);
