// Real builds of one small app, which has both routers, and code for the server and for the browser.
const { rmSync } = require("node:fs");
const { runInNewContext } = require("node:vm");
const { freePort, launchChromium, serve, visit } = require("../support/browser");
const { build, NEXT, nextProject, QUIET } = require("../support/next");
const { commonJsProbe, dependencies, GUARDED, PROBE, UNGUARDED } = require("../support/sources");

const IMPORTS = `import old from "old"; import scoped from "@new/one"; import other from "other";
  const probes = [${PROBE}, old, scoped, other].join();`;
const PROBES = [GUARDED, GUARDED, GUARDED, UNGUARDED].join();

const IN_BROWSER = `import { useEffect } from "react"; ${IMPORTS}
  export default function Client() {
    useEffect(() => {
      window.asset = new URL("old/asset.js", import.meta.url).href;
      window.result = probes;
    });
  }`;

const APP = {
  ...dependencies,
  "ownkey.config.json": { packages: ["{old,@new/*,external,rooted}"] },
  "node_modules/old/asset.js": `if (typeof module === "object") module.exports = 0; else globalThis.result = ${PROBE};`,
  "node_modules/external/package.json": { name: "external" },
  "node_modules/external/index.js": commonJsProbe,
  "node_modules/rooted/package.json": { name: "rooted" },
  "node_modules/rooted/index.js": `require("fs").readFileSync(__dirname + "/package.json"); ${commonJsProbe}`,
  "app/client.jsx": `"use client"; ${IN_BROWSER}`,
  "app/page.jsx": `import Client from "./client"; import external from "external"; ${IMPORTS}
    export default function Page() { return <><p>{probes}</p><p>{external}</p><Client /></>; }`,
  "client.jsx": IN_BROWSER,
  "pages/old.jsx": `import Client from "../client"; import rooted from "rooted"; ${IMPORTS}
    export const getServerSideProps = () => ({ props: { texts: [probes, rooted] } });
    export default function Page({ texts }) { return <><p>{texts[0]}</p><p>{texts[1]}</p><Client /></>; }`,
};
const CONFIG = { serverExternalPackages: ["external"] };
const wrapped = (config) => `require("ownkey/next").withOwnkey(${config})`;

const namedIn = (log) =>
  [...log.matchAll(/ownkey: these packages are not guarded, .*?: (.*?)\. /g)]
    .flatMap(([, list]) => list.split(", "))
    .sort();

let browser;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());

/** Checks the pages of both routers, and resolves to what the server printed. */
async function checkServer(project, ...words) {
  const args = [NEXT, ...words, "--hostname", "127.0.0.1", "--port", String(await freePort())];
  const server = await serve(project, args, { env: QUIET });
  try {
    for (const path of ["/", "/old"]) {
      const { page, result } = await visit(browser, new URL(path, server.url).href);
      expect(result).toBe(PROBES);
      const texts = await page.locator("body > p, #__next > p").allTextContents();
      expect(texts).toEqual([PROBES, UNGUARDED]);
      // A script that is copied, and not bundled, must run by itself.
      const asset = await fetch(new URL(await page.evaluate("window.asset"), server.url));
      expect([GUARDED, UNGUARDED]).toContain(runInNewContext(`${await asset.text()}\n;result`));
      // The server does not stop while a connection is open.
      await page.close();
    }
    return server.log();
  } catch (error) {
    throw new Error(server.log(), { cause: error });
  } finally {
    await server.stop();
  }
}

test.each([
  ["Turbopack", [], (config) => wrapped(`async () => (${config})`)],
  ["webpack", ["--webpack"], (config) => wrapped(`Promise.resolve(${config})`)],
])("withOwnkey guards a build with %s, which then runs without ownkey", async (_, flags, wrap) => {
  const project = nextProject(APP, CONFIG, wrap);
  expect(namedIn(await build(project, flags))).toEqual(["external", "rooted"]);
  for (const path of ["node_modules/ownkey", "next.config.js"]) {
    rmSync(project.path(path), { recursive: true });
  }
  await checkServer(project, "start");
});

test.each(["--turbopack", "--webpack"])(
  "withOwnkey guards the dev server with %s",
  async (flag) => {
    const log = await checkServer(nextProject(APP, CONFIG, wrapped), "dev", flag);
    expect(namedIn(log)).toEqual(["external", "rooted"]);
  },
);

test.each([
  ["{ ...guarded, turbopack: {} }", true],
  ["{ ...guarded, turbopack: { ...guarded.turbopack, root: '/' } }", false],
])("the config %s warns that Turbopack has lost the loader: %s", async (config, warns) => {
  const script = `const redirects = () => [{ source: "/a", destination: "/b", permanent: true }];
    const guarded = require("ownkey/next").withOwnkey({ redirects });
    const { defaultConfig } = require("next/dist/server/config-shared");
    require("next/dist/lib/load-custom-routes").default({ ...defaultConfig, ...${config} })
      .then((routes) => console.log(routes.redirects.at(-1).source));`;
  const project = nextProject({}, {});
  const { stdout, stderr } = await project.run(process.execPath, ["-e", script], {
    env: { TURBOPACK: "1" },
  });
  expect([stdout, stderr.includes('"turbopack" was replaced')]).toEqual(["/a\n", warns]);
});
