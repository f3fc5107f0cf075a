// A real `next build` of one page, with a server component and a client component.
const { cpSync } = require("node:fs");
const { join, parse } = require("node:path");
const { Project } = require("../../packages/bundlers/test/support/project");
const { root, testbedPath } = require("../support/testbed");

const APP = {
  "package.json": { private: true },
  "app/layout.jsx": `
    export default function Layout({ children }) {
      return <html><body>{children}</body></html>;
    }`,
  "app/page.jsx": `
    import Classes from "./classes";
    const prices = { tea: 3 };
    const priceOf = (name) => typeof prices[name];
    export default function Page() {
      return <><p>{["tea", "constructor"].map(priceOf).join(" ")}</p><Classes /></>;
    }`,
  "app/classes.jsx": `
    "use client";
    export default function Classes() {
      const names = [];
      for (const name in { __proto__: { enemy: true }, friend: true }) names.push(name);
      return <p>{names.join(" ")}</p>;
    }`,
};

/** The paragraphs of the built page. */
async function build(swcPlugins, ...flags) {
  const project = new Project(APP, "ownkey-next-").link("next", "react", "react-dom");
  // A copy, since Turbopack would take the whole of a linked checkout for part of the project.
  for (const name of ["package.json", "swc"]) {
    cpSync(join(root, name), project.path("node_modules/ownkey", name), { recursive: true });
  }
  // Turbopack follows no link that leaves its root.
  const config = { experimental: { swcPlugins, cpus: 1 }, turbopack: { root: parse(root).root } };
  project.write({ "next.config.js": `module.exports = ${JSON.stringify(config)};` });
  const args = [testbedPath("next/dist/bin/next"), "build", ...flags];
  await project.output(process.execPath, args, { env: { NEXT_TELEMETRY_DISABLED: "1" } });
  return project.read(".next/server/app/index.html").match(/(?<=<p>).*?(?=<\/p>)/g);
}

test("without the plugin the page shows inherited keys", async () => {
  expect(await build([])).toEqual(["number function", "friend enemy"]);
});

test.each([
  ["Turbopack", []],
  ["webpack", ["--webpack"]],
])("[swc] built with %s, the page shows the guarded result", async (_, flags) => {
  expect(await build([["ownkey/swc", {}]], ...flags)).toEqual(["number undefined", "friend"]);
});
