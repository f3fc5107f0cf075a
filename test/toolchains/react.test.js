// React Compiler memoises as many components as without ownkey, and they render as guarded code does.
const { launchChromium } = require("../support/browser");
const { buildWithNext } = require("../support/next");
const { toolchainRequire } = require("../support/testbed");
const { twins } = require("../support/twins");
const { FILES, NAMES } = require("./components");
const { compileAndBundle, routes, runApp, toolAlone } = require("./routes");

const REACT = {
  packages: [
    "react",
    "react-dom",
    "@vitejs/plugin-react",
    "@rolldown/plugin-babel",
    "babel-plugin-react-compiler",
  ],
  babel: () => ({ plugins: [toolchainRequire("babel-plugin-react-compiler")] }),
  vite: {
    imports: `
      import react, { reactCompilerPreset } from "@vitejs/plugin-react";
      import babel from "@rolldown/plugin-babel";`,
    plugins: "react(), babel({ presets: [reactCompilerPreset()] })",
  },
};

const APP = {
  ...FILES,
  "main.jsx": 'import { renderAll } from "./all.jsx"; console.log(JSON.stringify(renderAll()));',
};

let guardedPages;
beforeAll(async () => {
  const guardedOnly = compileAndBundle((source, filename) => twins.babel(source, { filename }));
  guardedPages = (await runApp(guardedOnly, REACT, APP)).printed.pages;
});

test("React Compiler alone memoises every component, and shows inherited keys", async () => {
  const { printed } = await runApp(compileAndBundle(toolAlone), REACT, APP);
  expect(printed.memoised).toEqual(NAMES);
  expect([printed.pages.in[3], guardedPages.in[3]]).toEqual(["<b>true</b>", "<b>false</b>"]);
  // Until a key is inherited, the guards change nothing.
  const firstThree = (pages) => NAMES.map((name) => pages[name].slice(0, 3));
  expect(firstThree(guardedPages)).toEqual(firstThree(printed.pages));
});

test.each(Object.entries(routes))("%s", async (_, route) => {
  const { printed } = await runApp(route, REACT, APP);
  expect(printed.memoised).toEqual(NAMES);
  expect(printed.pages).toEqual(guardedPages);
});

const NEXT_PAGE = `
  "use client";
  import { useEffect } from "react";
  import { renderAll } from "../all.jsx";
  export default function Page() {
    useEffect(() => void setTimeout(() => (window.result = renderAll())), []);
    return null;
  }`;

test.each([
  ["Turbopack", {}, []],
  ["Turbopack and its own React Compiler", { turbopackRustReactCompiler: true }, []],
  ["webpack", {}, ["--webpack"]],
])("Next.js with %s", async (_, experimental, flags) => {
  const swcPlugins = [["ownkey/swc", {}]];
  const config = {
    output: "export",
    reactCompiler: true,
    experimental: { ...experimental, swcPlugins },
  };
  const project = await buildWithNext({ ...FILES, "app/page.jsx": NEXT_PAGE }, config, flags);
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    // Every request is answered from the build's folder.
    await page.route("**", (route) =>
      route
        .fulfill({ path: project.path("out", new URL(route.request().url()).pathname) })
        .catch(() => route.abort()),
    );
    await page.goto("http://127.0.0.1/index.html");
    const result = await (await page.waitForFunction("window.result")).jsonValue();
    expect(result).toEqual({ memoised: NAMES, pages: guardedPages });
  } finally {
    await browser.close();
  }
});
