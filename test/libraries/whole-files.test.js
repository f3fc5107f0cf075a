// Whole published files: the twins agree on them, and the TypeScript compiler still works.
const { execFile, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { basename, join } = require("node:path");
const { promisify } = require("node:util");
const { root, testbedPath } = require("../support/testbed");
const { twins } = require("../support/twins");

const COMPILER = "typescript/lib/_tsc.js";
const scratch = fs.mkdtempSync(join(tmpdir(), "ownkey-whole-"));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

/** The path of the transformed file, which has its reprint beside it. Each is made once. */
async function transformed(twin, file) {
  const path = join(scratch, twin, basename(file));
  if (fs.existsSync(`${path}.reprint`)) return path;
  fs.mkdirSync(join(scratch, twin), { recursive: true });
  await promisify(execFile)(process.execPath, [
    join(__dirname, "transform-file.js"),
    twin,
    file,
    path,
  ]);
  return path;
}

describe.each(["lodash/lodash.js", "vue/dist/vue.esm-browser.js", COMPILER])("%s", (file) => {
  const linesOf = async (twin) =>
    fs.readFileSync(`${await transformed(twin, file)}.reprint`, "utf8").split("\n");

  test.each(Object.keys(twins).filter((twin) => twin !== "babel"))(
    "[%s] agrees with Babel",
    async (twin) => {
      const [expected, actual] = [await linesOf("babel"), await linesOf(twin)];
      expect(expected.filter((line) => line.includes("_ownkey_")).length).toBeGreaterThan(200);
      // A diff of the whole would take minutes, so this shows the first place where they part.
      const first = Math.max(
        0,
        expected.findIndex((line, index) => line !== actual[index]),
      );
      expect(actual.slice(first, first + 5)).toEqual(expected.slice(first, first + 5));
      expect(actual).toHaveLength(expected.length);
    },
  );
});

describe("the TypeScript compiler", () => {
  const project = join(scratch, "project");
  let original;

  function compileProject(compiler) {
    const out = join(project, "out");
    fs.rmSync(out, { recursive: true, force: true });
    const { status, stdout, stderr } = spawnSync(process.execPath, [compiler], {
      cwd: project,
      encoding: "utf8",
    });
    const emitted = fs
      .readdirSync(out)
      .map((name) => [name, fs.readFileSync(join(out, name), "utf8")]);
    return { status, stdout, stderr, emitted: Object.fromEntries(emitted) };
  }

  beforeAll(() => {
    fs.cpSync(join(root, "packages/runtime/src"), project, { recursive: true });
    fs.writeFileSync(
      join(project, "awkward-names.ts"),
      `export enum Names { constructor, toString, __proto__ }
       export class Box<T> { #held?: T; valueOf = 1; async *hasOwnProperty(...all: T[]) { yield* all; } }
       export const { toString, ...others } = { toString: 1, ["__proto__"]: new Box<Names>() };
       export const wrong: { [Name in keyof typeof Names]: string } = { constructor: 1 };
       others.missing;`,
    );
    const compilerOptions = {
      ...{ strict: true, target: "es2015", lib: ["es2022"], module: "commonjs", types: [] },
      ...{ declaration: true, sourceMap: true, outDir: "out" },
    };
    fs.writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    original = compileProject(testbedPath(COMPILER));
  });

  test("as published, finds the project's mistakes and emits it", () => {
    expect(original.stdout).toMatch(
      /awkward-names\.ts\(4,.*TS2322[^]*awkward-names\.ts\(5,.*TS2339/,
    );
    expect(Object.keys(original.emitted)).toEqual(
      expect.arrayContaining(["index.js", "index.d.ts", "awkward-names.js.map"]),
    );
  });

  test.each(Object.keys(twins))("[%s] checks and emits it exactly so", async (twin) => {
    const compiler = await transformed(twin, COMPILER);
    // The compiler looks for the standard library beside itself.
    for (const name of fs.readdirSync(testbedPath("typescript/lib"))) {
      if (name.startsWith("lib."))
        fs.copyFileSync(testbedPath("typescript/lib", name), join(scratch, twin, name));
    }
    expect(compileProject(compiler)).toEqual(original);
  });
});
