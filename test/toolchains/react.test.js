// React Compiler memoises as many components as without ownkey, and they render as guarded code does.
const { toolchainRequire } = require("../support/testbed");
const { twins } = require("../support/twins");
const { COMPONENTS, PROPS } = require("./components");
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

const names = Object.keys(COMPONENTS);
const APP = {
  ...Object.fromEntries(names.map((name, index) => [`c${index}.jsx`, COMPONENTS[name]])),
  "main.jsx": `
    // ownkey-file: off
    import { createElement } from "react";
    import { flushSync } from "react-dom";
    import { createRoot } from "react-dom/client";
    ${names.map((_, index) => `import C${index} from "./c${index}.jsx";`).join("\n")}
    const pages = {}, memoised = [];
    for (const [name, type] of [${names.map((name, index) => `[${JSON.stringify(name)}, C${index}]`)}]) {
      const host = document.createElement("div");
      const root = createRoot(host, { onUncaughtError: (error) => (host.title = error.name) });
      pages[name] = (${PROPS})().map((props) => {
        props.change?.();
        flushSync(() => root.render(createElement(type, props)));
        return host.title + host.innerHTML;
      });
      if (/const \\$ = /.test(type)) memoised.push(name);
    }
    console.log(JSON.stringify({ pages, memoised }));`,
};

let guardedPages;
beforeAll(async () => {
  const guardedOnly = compileAndBundle((source, filename) => twins.babel(source, { filename }));
  guardedPages = (await runApp(guardedOnly, REACT, APP)).printed.pages;
});

test("React Compiler alone memoises every component, and shows inherited keys", async () => {
  const { printed } = await runApp(compileAndBundle(toolAlone), REACT, APP);
  expect(printed.memoised).toEqual(names);
  expect([printed.pages.in[3], guardedPages.in[3]]).toEqual(["<b>true</b>", "<b>false</b>"]);
  // Until a key is inherited, the guards change nothing.
  const firstThree = (pages) => names.map((name) => pages[name].slice(0, 3));
  expect(firstThree(guardedPages)).toEqual(firstThree(printed.pages));
});

test.each(Object.entries(routes))("%s", async (_, route) => {
  const { printed } = await runApp(route, REACT, APP);
  expect(printed.memoised).toEqual(names);
  expect(printed.pages).toEqual(guardedPages);
});
