// Whatever a host makes JavaScript of is guarded, or named in a warning.
const { BUNDLERS, bundled } = require("../support/bundlers");
const { Project } = require("../support/project");
const { commonJsProbe, GUARDED, moduleProbe, PROBE } = require("../support/sources");

const extra = (bundler) =>
  bundler === "esbuild" ? { loader: { ".es6": "js", ".jsm": "js" } } : {};

test.each(BUNDLERS)("%s guards each file that it takes for JavaScript", async (bundler) => {
  const project = bundled(bundler, {
    "src/a.es6": moduleProbe,
    "src/b.jsm": moduleProbe,
    "src/plain": moduleProbe,
    "src/main.js": `import a from "./a.es6"; import b from "./b.jsm"; import c from "./plain";
      console.log(JSON.stringify([a, b, c]));`,
  });
  expect(await project.buildAndRun({ extra: extra(bundler) })).toEqual(Array(3).fill(GUARDED));
});

test("so does the Node hook", async () => {
  const project = new Project({
    "a.es6": commonJsProbe,
    "b.jsm": commonJsProbe,
    "main.js": 'console.log(JSON.stringify([require("./a.es6"), require("./b.jsm")]));',
  }).link("ownkey");
  expect(await project.json(["--import", "ownkey/register", "main.js"])).toEqual([
    GUARDED,
    GUARDED,
  ]);
});

describe("esbuild", () => {
  const building = (options) =>
    new Project({
      "a.js": moduleProbe,
      "build.js": `
        const ownkey = require("ownkey/esbuild")();
        const load = ({ path }) => ({ contents: require("node:fs").readFileSync(path) });
        const early = { name: "early", setup: (build) => build.onLoad({ filter: /a\\.js$/ }, load) };
        const contents = ${JSON.stringify(`console.log(JSON.stringify(["loaded", ${PROBE}]))`)};
        const late = { name: "late", setup: (build) => build.onLoad({ filter: /a\\.js$/ }, () => ({ contents })) };
        require("esbuild").build({ outfile: "out.js", plugins: [ownkey], ${options} })
          .then((result) => console.log(typeof result.metafile));`,
    }).link("ownkey", "esbuild");

  test.each([
    [
      "text",
      `bundle: true, stdin: { contents: ${JSON.stringify(`console.log(JSON.stringify(${PROBE}))`)} }`,
    ],
    [
      "bytes",
      `stdin: { loader: "ts", contents: Buffer.from(${JSON.stringify(`console.log(JSON.stringify(<string>${PROBE}))`)}) }`,
    ],
  ])("guards stdin given as %s", async (_kind, options) => {
    const project = building(options);
    await project.output(process.execPath, ["build.js"]);
    expect(await project.json(["out.js"])).toBe(GUARDED);
  });

  test("lets a later plugin load a script, and guards what that gives", async () => {
    const project = building('entryPoints: ["a.js"], plugins: [ownkey, late]');
    await project.output(process.execPath, ["build.js"]);
    expect(await project.json(["out.js"])).toEqual(["loaded", GUARDED]);
  });

  test("names the files that a plugin before ownkey loads", async () => {
    const project = building('entryPoints: ["a.js"], plugins: [early, ownkey]');
    expect(await project.run(process.execPath, ["build.js"])).toMatchObject({
      stdout: "undefined\n",
      stderr: expect.stringMatching(/^ownkey: these files are not guarded, .*: a\.js\..*\n$/),
    });
  });
});
