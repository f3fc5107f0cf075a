/**
 * Node calls the loader that was registered last first, and that one need not call the others: it
 * may read the file itself. So the hook registers once more behind each, to see what comes of it.
 */
import Module from "node:module";

/** An `import` sees the change only after `syncBuiltinESMExports`. */
export function afterEachCall(name: "register" | "registerHooks", registerAgain: () => void): void {
  const owner = Module as unknown as Record<string, (...args: unknown[]) => unknown>;
  const original = owner[name];
  owner[name] = (...args) => {
    const result = original(...args);
    registerAgain();
    return result;
  };
}
