/** The config file of another tool that has called ownkey, which says what the host is. */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";

export interface ConfigFile {
  /** The first word of its name, such as "next" or "webpack". */
  tool: string;
  path: string;
}

const NAME = /^\.?(next|webpack|rspack|jest|metro|babel)(rc)?\.(\w+\.)*[cm]?[jt]s$/;

/** The nearest on the call stack. */
export function callingConfig(): ConfigFile | undefined {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: (_: Error, all: unknown) => all, stackTraceLimit: 20 });
  const { stack } = new Error() as { stack?: unknown };
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  for (const frame of Array.isArray(stack) ? (stack as NodeJS.CallSite[]) : []) {
    const name = frame.getFileName() ?? "";
    const path = name.startsWith("file:") ? fileURLToPath(name) : name;
    const tool = NAME.exec(basename(path))?.[1];
    if (tool && !/[/\\]node_modules[/\\]/.test(path)) return { tool, path };
  }
  return undefined;
}

/** The strings of `key: [...]`. The file is still running, so its exports cannot be asked. */
export function listIn({ path }: ConfigFile, key: string): string[] | undefined {
  const STRING = `"(?:[^"\\\\]|\\\\.)*"|'(?:[^'\\\\]|\\\\.)*'`;
  const list = new RegExp(`^(?!\\s*//).*\\b${key}["']?\\s*:\\s*\\[((?:${STRING}|[\\s,])*)\\]`, "m");
  // Next.js runs next.config.ts under another name.
  const text = readFileSync(path.replace(/\.compiled\.js$/, ".ts"), "utf8");
  const items = list.exec(text)?.[1].matchAll(new RegExp(STRING, "g"));
  return items && [...items].map(([item]) => item.slice(1, -1).replace(/\\(.)/g, "$1"));
}
