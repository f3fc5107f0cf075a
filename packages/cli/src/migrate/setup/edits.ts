/** Lines to paste, worded for the file that they go into. */
import { extname, join } from "node:path";
import { shown } from "../../terminal";
import { asWord, type Package } from "./package";

/** Each says where its lines go. There are none if the project has the lines already. */
export type Instructions = { say: string; lines: string[] }[];

export interface Addition {
  /** What to import from each module, as `ownkey` or `{ loadOptions }`. */
  imports?: Record<string, string>;
  /** Declarations that the settings use. */
  declarations?: string[];
  /** Properties of the config, without their commas. */
  settings: string[];
  /** Where they go in a file that exists. */
  place?: string;
}

export const isJson = (file: string): boolean => ["", ".json"].includes(extname(file));

export function isModule(file: string, inside: Package): boolean {
  const text = inside.read(file);
  if (/^\s*(import|export)\s/m.test(text)) return true;
  if (/\brequire\(|\bmodule\.exports\b/.test(text) || /\.c[jt]s$/.test(file)) return false;
  return /\.(m?ts|mjs)$/.test(file) || inside.manifest.type === "module";
}

export const pathIn = ({ folder }: Package, file: string): string => shown(join(folder, file));

/** If the file is missing, the lines are all of it. */
export function addTo(inside: Package, file: string, addition: Addition): Instructions {
  const { imports = {}, declarations = [], settings, place = "to the config" } = addition;
  const [entry] =
    /ownkey\/[\w.-]+/.exec([...declarations, ...settings, ...Object.keys(imports)].join()) ?? [];
  if (entry && inside.read(file).includes(entry)) return [];
  const isEsm = isModule(file, inside);
  const top = [
    ...Object.entries(imports).map(([from, name]) =>
      isEsm ? `import ${name} from "${from}";` : `const ${name} = require("${from}");`,
    ),
    ...declarations,
  ];
  const path = pathIn(inside, file);
  if (!inside.has(file)) {
    const object = `{ ${settings.join(", ")} }`;
    const exported = isEsm ? `export default ${object};` : `module.exports = ${object};`;
    return [{ say: `create ${path}`, lines: [...top, isJson(file) ? object : exported] }];
  }
  const text = inside.read(file);
  // Pasted beside a property of its name, a line would replace that or be replaced.
  const taken = settings
    .map((setting) => /\w+/.exec(setting)?.[0])
    .filter((name) => new RegExp(String.raw`\b${name}["']?\s*[:,]`).test(text));
  const where =
    taken.length > 0 ? `${place}, merged with the ${taken.join(" and ")} that it has` : place;
  const lines = settings.map((setting) => (/^\s*\{\s*\}\s*$/.test(text) ? setting : `${setting},`));
  if (top.length === 0) return [{ say: `in ${path}, add ${where}`, lines }];
  return [
    { say: `in ${path}, add at the top`, lines: top },
    ...(lines.length > 0 ? [{ say: `and ${where}`, lines }] : []),
  ];
}

/** The package's line that runs `program`, with `changed` in its place. Without one, `usual` is run. */
export function runAs(
  inside: Package,
  program: string,
  changed: string,
  usual: string,
): Instructions {
  const line = inside.lineWith(program);
  if (!line) return [{ say: "run", lines: [usual] }];
  if (line.text.includes("ownkey/")) return [];
  const text = line.text.replace(asWord(program), changed);
  return line.script ? changeScript(inside, line.script, text) : [{ say: "run", lines: [text] }];
}

export function changeScript(inside: Package, name: string, text: string): Instructions {
  const say = `in ${pathIn(inside, "package.json")}, change the script`;
  return [{ say, lines: [`${JSON.stringify(name)}: ${JSON.stringify(text)}`] }];
}
