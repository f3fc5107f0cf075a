// One real bundler in the quick suite. test/hosts has the others.
const { build, stop } = require("esbuild");
const ownkey = require("ownkey/esbuild");
const { Project, positionOf } = require("../../../test/support/project");
const {
  dependencies,
  GUARDED,
  PROBE,
  thrower,
  UNGUARDED,
} = require("../../../test/support/sources");

afterAll(stop);

/** ownkey is not installed in the project, so the bundle runs only if it needs none. */
async function bundle(files, options) {
  const project = new Project(files);
  await build({
    absWorkingDir: project.dir,
    entryPoints: ["main.ts"],
    outfile: "out.cjs",
    bundle: true,
    platform: "node",
    sourcemap: true,
    logLevel: "silent",
    plugins: [ownkey({ compiler: "babel" })],
    ...options,
  });
  return project;
}

test("guards the project and the packages selected, with the helpers once", async () => {
  const project = await bundle({
    ...dependencies,
    "ownkey.config.json": { packages: ["*", "!other"] },
    "main.ts": `import old from "old"; import scoped from "@new/one"; import other from "other";
      const own: string = ${PROBE};
      console.log(JSON.stringify([own, old, scoped, other]));`,
  });
  expect(await project.json(["out.cjs"])).toEqual([GUARDED, GUARDED, GUARDED, UNGUARDED]);
  expect(project.read("out.cjs").match(/function (_ownkey\w*_)?atMinimal\d*\(/g)).toHaveLength(1);
});

test("a stack trace leads to the source, and the bundle needs no ownkey", async () => {
  const files = {
    "fail.js": thrower,
    "main.ts": `import { fail } from "./fail"; fail({}, "valueOf");`,
  };
  const project = await bundle(files, { packages: "external" });
  const { stderr } = await project.run(process.execPath, ["--enable-source-maps", "out.cjs"]);
  expect(stderr).toContain(`fail.js:${positionOf("new Error", thrower)}`);
});

test("a mistake names its file and position", async () => {
  const building = bundle({ "main.ts": "\n// ownkey: loops=some\nfor (const k in o);" });
  await expect(building).rejects.toThrow(/main\.ts:2:1: invalid value "some"/);
});
