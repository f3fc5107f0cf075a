/** What `ownkey/babel` adds to the cache keys of babel-jest and its kind. */
import { readdirSync, readFileSync } from "node:fs";
import { buildId, hashOf, loadConfig, messageOf, pluginOptionsOf } from "../../../core/src";

const BABEL_CONFIG = /^(\.babelrc|(babel|jest)\.config\.|package\.json$)/;
const JSON_PATH = /(?<=["'`])[^"'`\n*]+\.jsonc?(?=["'`])/g;

/**
 * The key is asked for before the plugin has been given its options. So it covers every config
 * that they could name: the project's, and each JSON file that Babel's own config mentions.
 */
export function cacheKey(): string {
  const mentioned = readdirSync(".")
    .filter((name) => BABEL_CONFIG.test(name))
    .flatMap((name) => orError(() => readFileSync(name, "utf8")).match(JSON_PATH) ?? [])
    .filter((path) => !/(^|\/)(package|tsconfig)[^/]*$/.test(path));
  return hashOf(
    buildId(),
    // Without the project's path, so that a cache can be shared between checkouts.
    orError(() => JSON.stringify(pluginOptionsOf(loadConfig()), withoutRoots)),
    ...mentioned.map((path) => orError(() => readFileSync(path, "utf8"))),
  );
}

function withoutRoots(key: string, value: unknown): unknown {
  return key === "root" ? String(value).replace(process.cwd(), ".") : value;
}

/** If the plugin does read a bad config, it throws the error itself. */
function orError(read: () => string): string {
  try {
    return read();
  } catch (error) {
    return messageOf(error);
  }
}
