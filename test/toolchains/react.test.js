// React Compiler memoises as many components as without ownkey, and they render as guarded code does.
const { isDeepStrictEqual } = require("node:util");
const { isThorough, sampleOf } = require("../conformance/properties/settings");
const { launchChromium } = require("../support/browser");
const { buildWithNext } = require("../support/next");
const { toolchainRequire } = require("../support/testbed");
const { twins } = require("../support/twins");
const { FILES, NAMES } = require("./components");
const { appOf, CASES } = require("./react-forms");
const { compileAndBundle, compilers, routes, runApp, toolAlone } = require("./routes");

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

const guardedOnly = compileAndBundle((source, filename) => twins.babel(source, { filename }));

let guardedPages;
beforeAll(async () => {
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

describe("each form, in each place", () => {
  const isCommon = ({ place, operands }) =>
    ["body", "callback", "effect", "hook"].includes(place) && operands !== "calls";
  const others = CASES.filter((each) => !isCommon(each));
  const cases = [...CASES.filter(isCommon), ...sampleOf(others, 50, 1)];
  const resultsOf = async (route, some) => (await runApp(route, REACT, appOf(some))).printed;

  let plain, alone, guarded;
  beforeAll(async () => {
    plain = await resultsOf(
      compileAndBundle((source) => source),
      cases,
    );
    alone = await resultsOf(compileAndBundle(toolAlone), cases);
    guarded = await resultsOf(guardedOnly, cases);
  });

  /** What is wrong with a component that went through ownkey and React Compiler. */
  function faultsOf([title, { isMemoised, pages, wasted }]) {
    const own = alone[title];
    const isRightAlone = isDeepStrictEqual(own.pages, plain[title].pages);
    return [
      own.isMemoised && !isMemoised && "is not memoised",
      wasted.some((turn) => !own.wasted.includes(turn)) && "misses its cache",
      isRightAlone && !isDeepStrictEqual(pages, guarded[title].pages) && `renders ${pages}`,
    ].flatMap((fault) => (fault ? `${title} ${fault}` : []));
  }

  test("React Compiler alone memoises most of them, and the guards change some", () => {
    const count = (holds) => cases.filter(({ title }) => holds(title)).length;
    expect(count((title) => alone[title].isMemoised)).toBeGreaterThan(cases.length * 0.7);
    expect(count((title) => plain[title].isMemoised)).toBe(0);
    const differs = (title) => !isDeepStrictEqual(plain[title].pages, guarded[title].pages);
    expect(count(differs)).toBeGreaterThan(cases.length * 0.2);
  });

  // The twins give the same code, so the routes share out the cases unless all are asked for.
  test.each(Object.keys(compilers).map((name, index) => [name, index]))(
    "%s",
    async (name, turn) => {
      const some = cases.filter((_, index) => isThorough || index % 3 === turn);
      const results = await resultsOf(compileAndBundle(compilers[name]), some);
      expect(Object.entries(results).flatMap(faultsOf)).toEqual([]);
    },
  );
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
