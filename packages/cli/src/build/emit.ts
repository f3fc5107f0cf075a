/** Turns one script into the bytes of its output and of its source map. */
import { basename, dirname, isAbsolute } from "node:path";
import {
  asUrl,
  compile,
  type Config,
  encode,
  leftUnguarded,
  orLeftAlone,
  requestFor,
  portablePath,
  readSource,
  type SourceMap,
  warn,
} from "../../../core/src";

export const MAP_KINDS = ["file", "inline", "none"] as const;
export type MapKind = (typeof MAP_KINDS)[number];

export interface Emitted {
  code: Buffer;
  /** The content of `<to>.map`. */
  map?: string;
}

/** Undefined if the file is to stay as it is. `to` is where the output will lie. */
export function emit(from: string, to: string, config: Config, maps: MapKind): Emitted | undefined {
  const request = requestFor(config, from);
  if (!request) return undefined;
  const source = readSource(from);
  const compiled = orLeftAlone(source.text, request, () => {
    const result = compile(source.text, { ...request, sourceMap: maps !== "none" });
    if (result.changed && source.lossy) throw source.lossy;
    return result;
  });
  if (compiled.refusal) warn(leftUnguarded(compiled.refusal));
  if (!compiled.changed) return undefined;

  let text = `${compiled.code.trimEnd()}\n`;
  const map = compiled.map && serialize(compiled.map, to);
  if (map) {
    const url =
      maps === "file"
        ? asUrl(`${basename(to)}.map`)
        : `data:application/json;charset=utf-8;base64,${Buffer.from(map).toString("base64")}`;
    text += `//# sourceMappingURL=${url}\n`;
  }
  // A page may count on the mark to read the script, but before a shebang it is an error.
  const bom = source.bom && !text.startsWith("#!");
  return { code: encode({ text, encoding: "utf-8", bom }), map: maps === "file" ? map : undefined };
}

function serialize(map: SourceMap, to: string): string {
  const sources = map.sources.map((source) =>
    isAbsolute(source) ? asUrl(portablePath(dirname(to), source)) : source,
  );
  return JSON.stringify({ ...map, file: basename(to), sources });
}
