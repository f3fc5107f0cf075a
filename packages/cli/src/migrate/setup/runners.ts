/** The recipes for test runners, and for a program that Node runs as it is. */
import { asArgument } from "../../trial/shim";
import { addTo, changeScript, type Instructions, isJson, pathIn, runAs } from "./edits";
import type { Package } from "./package";
import {
  BUILD,
  forBabel,
  HOOK,
  LOAD_OPTIONS,
  plainSwc,
  PLUGINS,
  type Recipe,
  swcDeclarations,
} from "./recipe";

const jestConfigOf = (inside: Package): string | undefined =>
  inside.config(["jest.config"], "jest") ?? (inside.manifest.jest ? "package.json" : undefined);

function jestSettings(inside: Package): string {
  const file = jestConfigOf(inside);
  return file === "package.json" ? JSON.stringify(inside.manifest.jest) : inside.read(file);
}

const usesJest = (inside: Package): boolean =>
  Boolean(jestConfigOf(inside) ?? inside.lineWith("jest")) || inside.dependsOn("jest");

/** `forJson` are its options where the config cannot run code. */
function transformer(
  name: string,
  page: string,
  pattern: string,
  optionsFor: (inside: Package) => { declarations: string[]; forCode: string; forJson: string },
): Recipe {
  return {
    name: name === "ts-jest" ? name : "Jest with SWC",
    page,
    isUsed: (inside) =>
      usesJest(inside) &&
      (jestConfigOf(inside) ? jestSettings(inside).includes(name) : inside.dependsOn(name)),
    instructions(inside) {
      const file = jestConfigOf(inside) ?? "jest.config.cjs";
      const { declarations, forCode, forJson } = optionsFor(inside);
      const transform = (options: string): string => `{ "${pattern}": ["${name}", ${options}] }`;
      const place = `to Jest's config, in place of any entry for ${name} but with its options`;
      return addTo(
        inside,
        file,
        isJson(file)
          ? { settings: [`"transform": ${transform(forJson)}`], place }
          : {
              imports: LOAD_OPTIONS,
              declarations,
              settings: [`transform: ${transform(forCode)}`],
              place,
            },
      );
    },
  };
}

const JEST_TRANSFORMERS: Recipe[] = [
  transformer("@swc/jest", "recipes.md#jest-with-swc", String.raw`\\.[jt]sx?$`, (inside) => ({
    declarations: swcDeclarations(inside),
    forCode: "{ jsc: { experimental } }",
    forJson: `{ "jsc": { ${plainSwc(inside)} } }`,
  })),
  transformer("ts-jest", "frameworks.md#ts-jest", String.raw`\\.tsx?$`, () => ({
    declarations: ['const babelConfig = { plugins: [["ownkey/babel", loadOptions()]] };'],
    forCode: "{ babelConfig }",
    forJson: '{ "babelConfig": { "plugins": [["ownkey/babel", { "config": true }]] } }',
  })),
  {
    name: "next/jest",
    page: "swc.md#which-entry",
    isUsed: (inside) => jestSettings(inside).includes("next/jest"),
    instructions: (inside) =>
      addTo(inside, inside.config(["next.config"]) ?? "next.config.js", {
        imports: LOAD_OPTIONS,
        settings: ['experimental: { swcPlugins: [["ownkey/swc", loadOptions()]] }'],
      }),
  },
];

const isBabelJest = (inside: Package): boolean =>
  !JEST_TRANSFORMERS.some((each) => each.isUsed(inside));

function forVitest(inside: Package): Instructions {
  const file = inside.config(["vitest.config", "vite.config"], "vitest") ?? "vitest.config.mjs";
  const hasProjects = /\b(projects|workspace)\s*[:,]/.test(inside.read(file));
  const place = hasProjects
    ? "to the config of each project that lacks `extends: true`, and to this one"
    : undefined;
  return addTo(inside, file, { imports: { "ownkey/vite": "ownkey" }, settings: [PLUGINS], place });
}

function forBun(inside: Package): Instructions {
  const preload = 'preload = ["ownkey/bun"]';
  const path = pathIn(inside, "bunfig.toml");
  if (!inside.has("bunfig.toml"))
    return [{ say: `create ${path}`, lines: [preload, "[test]", preload] }];
  if (inside.read("bunfig.toml").includes("ownkey/bun")) return [];
  return [
    { say: `in ${path}, add at the top`, lines: [preload] },
    { say: "and, merged with what it has", lines: ["[test]", preload] },
  ];
}

const NODE_TEST = String.raw`node(?=(?: [^&|;]*)? --test\b)`;

export const RUNNERS: Recipe[] = [
  {
    name: "Jest",
    page: "recipes.md#jest",
    dependency: "jest",
    isUsed: (inside) =>
      Boolean(jestConfigOf(inside) ?? inside.lineWith("jest")) && isBabelJest(inside),
    instructions: forBabel,
  },
  ...JEST_TRANSFORMERS,
  {
    name: "Vitest",
    page: "recipes.md#vitest",
    dependency: "vitest",
    isUsed: (inside) => Boolean(inside.config(["vitest.config"]) ?? inside.lineWith("vitest")),
    instructions: forVitest,
  },
  {
    name: "Mocha",
    page: "recipes.md#node",
    dependency: "mocha",
    isUsed: (inside) => Boolean(inside.lineWith("_?mocha")),
    instructions: (inside) =>
      runAs(
        inside,
        "_?mocha",
        "$& --require ownkey/register",
        "npx mocha --require ownkey/register",
      ),
  },
  {
    name: "node:test",
    page: "recipes.md#node",
    isUsed: (inside) => Boolean(inside.lineWith(NODE_TEST)),
    instructions: (inside) => runAs(inside, NODE_TEST, `node ${HOOK}`, `node ${HOOK} --test`),
  },
  {
    name: "Bun",
    page: "frameworks.md#bun",
    isUsed: (inside) =>
      inside.has("bunfig.toml") ||
      Boolean(inside.lineWith(String.raw`bun (?:test|(?:run )?\S+\.[jt]sx?)`)),
    instructions: forBun,
  },
];

/** The variable also reaches the processes that the command starts. */
const withVariable = (command: string): string => `NODE_OPTIONS="${HOOK}" ${command}`;

export const OTHER_RUNNER: Recipe = {
  name: "The tests",
  page: "recipes.md#node",
  isUsed: () => true,
  instructions: ({ command = "" }) => [{ say: "run them as", lines: [withVariable(command)] }],
};

const PLAIN_START = /^node [^&|;]*$/;

const startScriptOf = ({ lines }: Package): string | undefined =>
  lines.find(({ script }) => script === "start")?.text;

/** The command that starts the package's program with the hook, if it names a program. */
function startOf(inside: Package): string | undefined {
  const start = startScriptOf(inside);
  if (start?.includes("ownkey/register")) return "npm start";
  if (start !== undefined)
    return PLAIN_START.test(start)
      ? start.replace("node", `node ${HOOK}`)
      : withVariable("npm start");
  const { bin, main } = inside.manifest;
  const programs = typeof bin === "string" ? [bin] : Object.values(Object(bin));
  const file = [...programs, "server.js", main, "index.js"]
    .map(String)
    .find((each) => inside.has(each));
  return file && `node ${HOOK} ${asArgument(file)}`;
}

/** The same for any package, in a form that another command can run. */
export const hookedCommandOf = (inside: Package): string =>
  startOf(inside)?.replace(/^(?=NODE_OPTIONS=)/, "env ") ?? `node ${HOOK} your-program.js`;

export const NODE: Recipe = {
  name: "Node",
  page: "recipes.md#node",
  isUsed: () => true,
  instructions(inside) {
    const [script, start] = [startScriptOf(inside), startOf(inside)];
    if (script?.includes("ownkey/register")) return [];
    if (script && PLAIN_START.test(script)) return changeScript(inside, "start", String(start));
    if (script && start) return [{ say: "start the program as", lines: [start] }];
    return [
      start
        ? { say: "start the program as", lines: [start] }
        : { say: "set this wherever the program runs", lines: [`export NODE_OPTIONS="${HOOK}"`] },
      { say: "or, to publish a library, build its folder of sources, as in", lines: [BUILD] },
    ];
  },
};
