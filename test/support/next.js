// A real `next build`.
const { cpSync } = require("node:fs");
const { join, parse } = require("node:path");
const { Project } = require("./project");
const { root, testbedPath } = require("./testbed");

const LAYOUT = `
  export default function Layout({ children }) {
    return <html><body>{children}</body></html>;
  }`;

/** Resolves to the built project. */
async function buildWithNext(files, { experimental, ...rest }, flags = []) {
  const all = { "package.json": { private: true }, "app/layout.jsx": LAYOUT, ...files };
  const project = new Project(all, "ownkey-next-").link(
    "next",
    "react",
    "react-dom",
    "babel-plugin-react-compiler",
  );
  // A copy, since Turbopack would take the whole of a linked checkout for part of the project.
  for (const name of ["package.json", "swc"]) {
    cpSync(join(root, name), project.path("node_modules/ownkey", name), { recursive: true });
  }
  // Turbopack follows no link that leaves its root.
  const config = {
    ...rest,
    experimental: { ...experimental, cpus: 1 },
    turbopack: { root: parse(root).root },
  };
  project.write({ "next.config.js": `module.exports = ${JSON.stringify(config)};` });
  const args = [testbedPath("next/dist/bin/next"), "build", ...flags];
  await project.output(process.execPath, args, { env: { NEXT_TELEMETRY_DISABLED: "1" } });
  return project;
}

module.exports = { buildWithNext };
