// A debugger steps over what a source map has on its `ignoreList`.
const { splitMapComment } = require("../../dist/core/src");
const { BUNDLERS, bundled } = require("../support/bundlers");
const { PROBE } = require("../support/sources");

const FILES = { "src/main.js": `console.log(JSON.stringify(${PROBE}));` };

function expectOnlyRuntimeListed(json) {
  const { sources, ignoreList, x_google_ignoreList: older } = JSON.parse(json);
  const listed = (ignoreList ?? older).map((index) => sources[index]);
  expect(listed).toContainEqual(expect.stringMatching(/runtime\/current\.mjs$/));
  expect(listed.filter((source) => !source.includes("dist/runtime/"))).toEqual([]);
}

test.each(BUNDLERS)("%s lists the helpers", async (bundler) => {
  const project = bundled(bundler, FILES);
  await project.buildAndRun();
  expectOnlyRuntimeListed(project.read("out/bundle.cjs.map"));
});

test.each([
  ["esbuild", { sourcemap: "inline" }],
  ["webpack", { extra: { devtool: "inline-source-map" } }],
])("%s lists them in an inline map", async (bundler, settings) => {
  const project = bundled(bundler, FILES);
  await project.buildAndRun(settings);
  const { url } = splitMapComment(project.read("out/bundle.cjs"));
  expectOnlyRuntimeListed(Buffer.from(url.split(",")[1], "base64").toString());
});

test("esbuild lists them in output that it does not write", async () => {
  const project = bundled("esbuild", {
    ...FILES,
    "build.cjs": `require("esbuild")
      .build({ entryPoints: ["src/main.js"], outdir: "out", bundle: true, sourcemap: true,
        write: false, plugins: [require("ownkey/esbuild")()] })
      .then(({ outputFiles, metafile }) => console.log(JSON.stringify([outputFiles[0].text, metafile])));`,
  });
  const [map, metafile] = await project.json(["build.cjs"]);
  expectOnlyRuntimeListed(map);
  expect(metafile).toBeNull();
});
