/** The recipes for builds. */
import { CONFIG_NAME, findUp } from "../../../../core/src";
import { type Addition, addTo, type Instructions, isModule, pathIn, runAs } from "./edits";
import type { Package } from "./package";
import {
  babelConfigOf,
  BUILD,
  forBabel,
  LOAD_OPTIONS,
  plainSwc,
  PLUGINS,
  type Recipe,
  swcDeclarations,
} from "./recipe";

const REQUIRE_OPTIONS = 'const { loadOptions } = require("ownkey/config");';

const plugin = (entry: string, ...settings: string[]): Addition => ({
  imports: { [`ownkey/${entry}`]: "ownkey" },
  settings: settings.length > 0 ? settings : [PLUGINS],
});

/** A tool that is run as `program`, and reads `<program>.config.js`. */
function configured(name: string, page: string, addition: Addition, dependency?: string): Recipe {
  const program = name.toLowerCase();
  const stems = [".config", ".common", ".base", ".*"].map((end) => program + end);
  const configOf = (inside: Package): string | undefined => inside.config(stems, program);
  return {
    name,
    page: `${page}.md#${program}`,
    dependency: dependency ?? program,
    isUsed: (inside) => Boolean(configOf(inside) ?? inside.lineWith(program)),
    instructions(inside) {
      const edit = addTo(inside, configOf(inside) ?? `${program}.config.mjs`, addition);
      // These two read no config unless they are told to.
      const needsFlag = program.startsWith("roll") && !configOf(inside);
      const flagged = `${program} --config`;
      return needsFlag ? [...edit, ...runAs(inside, program, flagged, `npx ${flagged}`)] : edit;
    },
  };
}

const VITE = configured("Vite", "recipes", plugin("vite"));

const NUXT = configured("Nuxt", "frameworks", {
  imports: { "ownkey/rollup": "forRollup", "ownkey/vite": "forVite" },
  declarations: ['const overrides = [{ files: ".nuxt", loops: "off", lookups: "off" }];'],
  settings: [
    "vite: { plugins: [forVite()] }",
    "nitro: { rollupConfig: { plugins: [forRollup({ overrides })] } }",
  ],
});

function forNuxt(inside: Package): Instructions {
  const isTyped = inside.config(["nuxt.config"])?.endsWith("ts");
  return NUXT.instructions(inside).map(({ say, lines }) => ({
    say,
    lines: lines.map((line) => (isTyped ? line.replace(/\}\];$/, "}] as const;") : line)),
  }));
}

function forNext(inside: Package): Instructions {
  const file = inside.config(["next.config"]) ?? "next.config.js";
  const imports = { "ownkey/next": "{ withOwnkey }" };
  const [top] = addTo(inside, file, { imports, settings: [] });
  if (!top) return [];
  const start = isModule(file, inside) ? "export default" : "module.exports =";
  if (!inside.has(file))
    return [{ ...top, lines: [...top.lines.slice(0, -1), `${start} withOwnkey({});`] }];
  const [, exported] =
    /^(?:export default|module\.exports *=) *(.*?[\w)}]);?\s*(?![^])/m.exec(inside.read(file)) ??
    [];
  const [say, config] = exported
    ? ["and in place of its last line", exported]
    : start === "export default"
      ? ["then change `export default` to `const plainConfig =`, and add at the end", "plainConfig"]
      : ["and at the end", "module.exports"];
  return [top, { say, lines: [`${start} withOwnkey(${config});`] }];
}

function forSwc(inside: Package): Instructions {
  const hasConfig = findUp(CONFIG_NAME, inside.folder) !== undefined;
  if (inside.has(".swcrc")) {
    const caveat = hasConfig
      ? ` (it cannot read ${CONFIG_NAME}, so repeat those options in the {})`
      : "";
    return addTo(inside, ".swcrc", { settings: [plainSwc(inside)], place: `to "jsc"${caveat}` });
  }
  const lines = [
    REQUIRE_OPTIONS,
    ...swcDeclarations(inside),
    'require("node:fs").writeFileSync(".swcrc", JSON.stringify({ jsc: { experimental } }));',
  ];
  const script = inside.manifest.type === "module" ? "swcrc.cjs" : "swcrc.js";
  return [
    { say: `create ${pathIn(inside, script)}`, lines },
    { say: "and run it before each build", lines: [`node ${script}`] },
  ];
}

function forMetro(inside: Package): Instructions {
  const isExpo = inside.dependsOn("expo");
  const preset = isExpo ? "babel-preset-expo" : "module:@react-native/babel-preset";
  const settings = [`presets: ["${preset}"]`, 'plugins: [["ownkey/babel", { config: true }]]'];
  const babel = babelConfigOf(inside)
    ? forBabel(inside)
    : addTo(inside, "babel.config.js", { settings });
  const file = inside.config(["metro.config"]);
  const version = "config.cacheVersion += JSON.stringify(loadOptions(__dirname));";
  if (file) {
    const [top] = addTo(inside, file, { imports: LOAD_OPTIONS, settings: [] });
    return top
      ? [...babel, top, { say: "and before it exports its config", lines: [version] }]
      : babel;
  }
  const lines = [
    `const { getDefaultConfig } = require("${isExpo ? "expo" : "@react-native"}/metro-config");`,
    REQUIRE_OPTIONS,
    "const config = getDefaultConfig(__dirname);",
    version,
    "module.exports = config;",
  ];
  return [...babel, { say: `create ${pathIn(inside, "metro.config.js")}`, lines }];
}

/** A bundler that takes plugins only through its API. `call` makes the lines of a new script. */
function scripted(
  entry: string,
  sign: RegExp,
  call: (main: string) => string[],
): Recipe["instructions"] {
  return (inside) => {
    const file = inside.buildScript(sign);
    const place = "to the options of the build, before any other plugin";
    if (file) return addTo(inside, file, { ...plugin(entry), place });
    const line = inside.lineWith(entry === "bun" ? "bun build" : entry)?.text ?? "";
    const [main = "src/main.js"] = /(?<= )[\w./-]+\.[cm]?[jt]sx?\b/.exec(line) ?? [];
    const say = `its command takes no plugin, so create ${pathIn(inside, "build.mjs")}, and move the flags into it`;
    return [
      { say, lines: [`import ownkey from "ownkey/${entry}";`, ...call(JSON.stringify(main))] },
    ];
  };
}

const ESBUILD_API = /(from |require\()["']esbuild["']/;
const BUN_API = /\bBun\.build\(/;

/** Each of these drives a bundler or a compiler by itself. */
export const FRAMEWORKS: Recipe[] = [
  {
    name: "Next.js",
    page: "recipes.md#nextjs",
    dependency: "next",
    isUsed: (inside) =>
      Boolean(inside.config(["next.config"]) ?? inside.lineWith("next (?:build|dev)")),
    instructions: forNext,
    output: ".next",
  },
  { ...NUXT, instructions: forNuxt, output: ".output/public" },
  {
    ...VITE,
    name: "SvelteKit",
    page: "frameworks.md#sveltekit",
    isUsed: (inside) => inside.dependsOn("@sveltejs/kit"),
    dependency: undefined,
    output: ".svelte-kit/output",
  },
  configured("Astro", "frameworks", plugin("vite", `vite: { ${PLUGINS} }`)),
  {
    name: "Angular",
    page: "frameworks.md#angular",
    dependency: "@angular/cli",
    isUsed: (inside) => inside.has("angular.json"),
    instructions(inside) {
      const build = "node --require ownkey/angular node_modules/@angular/cli/bin/ng.js build";
      return runAs(inside, "(?:npx )?ng build", build, build);
    },
  },
  {
    name: "Expo and Metro",
    page: "frameworks.md#expo-and-metro",
    isUsed: (inside) => inside.dependsOn("expo") || Boolean(inside.config(["metro.config"])),
    dependency: "react-native",
    instructions: forMetro,
  },
];

export const BUNDLERS: Recipe[] = [
  VITE,
  configured("Rollup", "recipes", plugin("rollup")),
  configured("Rolldown", "recipes", plugin("rolldown")),
  configured("webpack", "recipes", plugin("webpack")),
  configured("Rspack", "recipes", plugin("rspack"), "@rspack/core"),
  configured("tsup", "frameworks", plugin("esbuild", "esbuildPlugins: [ownkey()]")),
  configured("tsdown", "frameworks", plugin("rolldown")),
  {
    name: "esbuild",
    page: "recipes.md#esbuild",
    dependency: "esbuild",
    isUsed: (inside) => Boolean(inside.buildScript(ESBUILD_API) ?? inside.lineWith("esbuild")),
    instructions: scripted("esbuild", ESBUILD_API, (main) => [
      'import { build } from "esbuild";',
      `await build({ entryPoints: [${main}], bundle: true, outdir: "dist", ${PLUGINS} });`,
    ]),
  },
  {
    name: "Bun.build",
    page: "frameworks.md#bunbuild",
    isUsed: (inside) => Boolean(inside.buildScript(BUN_API) ?? inside.lineWith("bun build")),
    instructions: scripted("bun", BUN_API, (main) => [
      `await Bun.build({ entrypoints: [${main}], outdir: "dist", ${PLUGINS} });`,
    ]),
  },
  {
    name: "Babel",
    page: "recipes.md#babel",
    dependency: "@babel/cli",
    isUsed: (inside) => Boolean(inside.lineWith("babel")),
    instructions: forBabel,
  },
  {
    name: "SWC",
    page: "recipes.md#swc",
    dependency: "@swc/cli",
    isUsed: (inside) => Boolean(inside.lineWith("swc")),
    instructions: forSwc,
  },
  {
    name: "Deno",
    page: "frameworks.md#deno",
    dependency: "deno",
    isUsed: (inside) => inside.has("deno.json") || inside.has("deno.jsonc"),
    instructions: () => [
      {
        say: "it takes no plugin, so run what this writes",
        lines: [BUILD],
      },
    ],
  },
];
