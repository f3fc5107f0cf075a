// A real Next.js app.
const { parse } = require("node:path");
const { Project } = require("./project");
const { root, testbedPath } = require("./testbed");

const LAYOUT = `
  export default function Layout({ children }) {
    return <html><body>{children}</body></html>;
  }`;

const NEXT = testbedPath("next/dist/bin/next");
const QUIET = { NEXT_TELEMETRY_DISABLED: "1" };

/** `wrap` makes the code that next.config.js exports, from the code of the config. */
function nextProject(files, { experimental, ...rest }, wrap = (config) => config) {
  const config = {
    ...rest,
    experimental: { ...experimental, cpus: 1 },
    // Turbopack follows no link that leaves its root.
    turbopack: { ...rest.turbopack, root: parse(root).root },
  };
  const all = {
    "package.json": { private: true },
    "app/layout.jsx": LAYOUT,
    "next.config.js": `module.exports = ${wrap(JSON.stringify(config))};`,
    ...files,
  };
  // A copy, since Turbopack would take the whole of a linked checkout for part of the project.
  return new Project(all, "ownkey-next-")
    .link("next", "react", "react-dom", "babel-plugin-react-compiler")
    .copyOwnkey();
}

/** Resolves to all that the build printed. */
async function build(project, flags = []) {
  const args = [NEXT, "build", ...flags];
  const { status, stdout, stderr } = await project.run(process.execPath, args, { env: QUIET });
  if (status !== 0) throw new Error(stdout + stderr);
  return stdout + stderr;
}

/** Resolves to the built project. */
async function buildWithNext(files, config, flags) {
  const project = nextProject(files, config);
  await build(project, flags);
  return project;
}

module.exports = { build, buildWithNext, NEXT, nextProject, QUIET };
