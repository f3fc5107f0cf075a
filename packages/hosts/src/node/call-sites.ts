/** Makes `util.getCallSites()` give the positions that it gives without the hook. */
import { findSourceMap } from "node:module";
import util from "node:util";
import { hasFlag } from "./flags";
import { OWN_MAP } from "./maps";
import { follow, type GuardedFiles } from "./positions";

interface CallSite {
  scriptName: string;
  lineNumber: number;
  /** Node has both names, but for its first releases. */
  column: number;
  columnNumber?: number;
}
type Options = { sourceMap?: boolean };
type GetCallSites = (count?: number | Options, options?: Options) => CallSite[];

const DEFAULT_FRAMES = 10;
const MOST_FRAMES = 200;

export function mendCallSites(files: GuardedFiles): void {
  const owner = util as { getCallSites?: GetCallSites };
  const original = owner.getCallSites;
  if (!original) return;
  const mapsByDefault =
    hasFlag("--enable-source-maps") || hasFlag("--experimental-transform-types");

  /** `running` is in the code that V8 has, and `given` is what Node makes of that. */
  function mended(running: CallSite, given: CallSite, followsMaps: boolean): CallSite {
    const file = files.find(running.scriptName);
    if (!file) return given;
    const { tracer, chained } = files.traced(file);
    const map = findSourceMap(running.scriptName);
    const isCompiledAgain = map !== undefined && !(OWN_MAP in map.payload);
    const isRight = isCompiledAgain ? file.hasMap || !followsMaps : followsMaps && map && chained;
    if (isRight) return given;
    const site = isCompiledAgain ? given : running;
    const found = follow(tracer, {
      line: site.lineNumber,
      column: site.columnNumber ?? site.column,
    });
    if (found) site.lineNumber = found.line;
    if (found) site.column = site.columnNumber = found.column;
    return site;
  }

  owner.getCallSites = function getCallSites(...args) {
    // Node checks the arguments.
    original(...args);
    const [first = DEFAULT_FRAMES, second] = args;
    const [count, options] = typeof first === "object" ? [DEFAULT_FRAMES, first] : [first, second];
    const followsMaps = options?.sourceMap ?? mapsByDefault;
    // The first frame is this one.
    const depth = Math.min(count + 1, MOST_FRAMES);
    const running = original(depth, { sourceMap: false });
    const given = followsMaps ? original(depth, { sourceMap: true }) : running;
    return running.map((site, index) => mended(site, given[index], followsMaps)).slice(1);
  };
}
