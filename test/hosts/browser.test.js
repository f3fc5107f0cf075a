const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { TraceMap, originalPositionFor } = require("@jridgewell/trace-mapping");
const { launchChromium, serve, visit } = require("../support/browser");
const { Project, positionOf } = require("../support/project");
const sources = require("../support/sources");

const { PROBE, GUARDED, UNGUARDED } = sources;

let browser;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());

const viteProject = (files, vite = "vite") =>
  new Project({
    "package.json": { name: "app", private: true, type: "module" },
    "serve.mjs": readFileSync(join(__dirname, "../support/serve.mjs")),
    "index.html": `<!doctype html><body><script type="module" src="/main.js"></script>`,
    ...files,
  })
    .copyOwnkey()
    .link(`vite=${vite}`);

async function resultOf(project, ...args) {
  const server = await serve(project, ["serve.mjs", ...args]);
  try {
    return (await visit(browser, server.url)).result;
  } finally {
    await server.stop();
  }
}

describe("the DOM", () => {
  const copy = `export function copy(source) {
    const result = {};
    for (const key in source) result[key] = source[key];
    return result;
  }`;
  let result;
  beforeAll(async () => {
    const project = viteProject({
      "ownkey.config.json": { overrides: [{ files: "inherited.js", loops: "inherited" }] },
      "own.js": copy,
      "inherited.js": copy,
      "main.js": `
        import * as own from "./own.js";
        import * as inherited from "./inherited.js";
        Object.prototype.planted = true;
        const rect = new DOMRect(1, 2, 30, 40);
        const copies = { own: own.copy(rect), inherited: inherited.copy(rect) };
        const keys = { own: Object.keys(copies.own), inherited: Object.keys(copies.inherited).sort() };
        delete Object.prototype.planted;

        const read = (object, prop) => object[prop];
        const el = document.body;
        for (const prop of ["color"]) el.style[prop] = "rgb(1, 2, 3)";
        const event = new MouseEvent("click", { clientX: 7, cancelable: true });
        for (const method of ["preventDefault"]) event[method]();
        window.result = {
          keys,
          width: copies.inherited.width,
          style: [read(el.style, "color"), getComputedStyle(el).color],
          event: ["type", "clientX", "defaultPrevented"].map((prop) => read(event, prop)),
          hidden: [typeof read(el.style, "constructor"), typeof read(event, "hasOwnProperty")],
        };`,
    });
    result = await resultOf(project, "build", "plain");
  });

  test('loops: "own" finds nothing in a DOMRect, whose fields are getters on its prototype', () => {
    expect(result.keys.own).toEqual([]);
  });

  test('loops: "inherited" copies a DOMRect, without a key planted on Object.prototype', () => {
    const fields = ["bottom", "height", "left", "right", "toJSON", "top", "width", "x", "y"];
    expect(result.keys.inherited).toEqual(fields);
    expect(result.width).toBe(30);
  });

  test("el.style[prop] and event[prop] work by default", () => {
    expect(result.style).toEqual(["rgb(1, 2, 3)", "rgb(1, 2, 3)"]);
    expect(result.event).toEqual(["click", 7, true]);
    expect(result.hidden).toEqual([GUARDED, GUARDED]);
  });
});

describe.each(["vite", "vite-7"])("%s", (vite) => {
  const files = {
    ...sources.dependencies,
    "ownkey.config.json": { packages: ["old", "@new/one"] },
    "index.html": `<!doctype html>
      <script>window.classic = ${PROBE}; window.text = "<\\/script>";</script>
      <script type="module">window.inline = ${PROBE};</script>
      <script type="module" src="/main.js"></script>`,
    "umd.js": `(typeof module === "object" ? module.exports : window).umd = ${PROBE};`,
    "worker.js": `postMessage(${PROBE});`,
    "classic.js": `postMessage(${PROBE});`,
    "main.js": `
      import old from "old";
      import scoped from "@new/one";
      import other from "other";
      import "./umd.js";
      const ask = (worker) => new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
      Promise.all([
        ask(new Worker(new URL("./worker.js", import.meta.url), { type: "module" })),
        ask(new Worker(new URL("./classic.js", import.meta.url))),
      ]).then((workers) => {
        window.result = { own: [${PROBE}, window.inline, window.classic, ...workers], packages: [old, scoped], other };
      });`,
  };
  const expected = { own: Array(5).fill(GUARDED), packages: [GUARDED, GUARDED], other: UNGUARDED };

  test("builds pages, workers and the dependencies named", async () => {
    expect(await resultOf(viteProject(files, vite), "build", "plain")).toEqual(expected);
  });

  test("serves them, and pre-bundles again when the options change", async () => {
    const project = viteProject(files, vite);
    expect(await resultOf(project, "dev", "plain")).toEqual(expected);
    expect(project.read("node_modules/.vite/deps/_metadata.json")).toContain('"old"');

    project.write({ "ownkey.config.json": { packages: ["other"] } });
    expect(await resultOf(project, "dev", "plain")).toEqual({
      ...expected,
      packages: [UNGUARDED, UNGUARDED],
      other: GUARDED,
    });
  });

  test("guards the dependencies named when it renders on the server", async () => {
    const project = viteProject(
      {
        ...files,
        "page.js": `import old from "old"; import scoped from "@new/one"; import other from "other";
          export default [${PROBE}, old, scoped, other];`,
        "render.mjs": `import ownkey from "ownkey/vite"; import { createServer } from "vite";
          const server = await createServer({
            logLevel: "error", plugins: [ownkey()], server: { middlewareMode: true, ws: false } });
          console.log(JSON.stringify((await server.ssrLoadModule("/page.js")).default));
          await server.close();`,
      },
      vite,
    );
    expect(await project.json(["render.mjs"])).toEqual([GUARDED, GUARDED, GUARDED, UNGUARDED]);
  });
});

describe("components", () => {
  const vue = (label) => `<script setup lang="ts">
import { reactive } from "vue";
const { step = 1 } = defineProps<{ step?: number }>();
const counts = reactive<Record<string, number>>({});
function add(word: string) {
  counts[word] = (counts[word] ?? 0) + step;
}
window.failVue = (word: string) => { if (!counts[word]) throw new Error("no such key"); };
</script>
<template><button id="vue" @click="add('toString')">${label} {{ Object.values(counts).join() }}</button></template>`;
  const svelte = (id, declaration) => `<script>
  import { writable } from "svelte/store";
  import { tally } from "./tally.svelte.js";
  ${declaration}
  const stored = writable({});
  function add(word) {
    counts[word] = (counts[word] ?? 0) + 1;
    $stored[word] = ($stored[word] ?? 0) + 1;
    tally.add(word);
  }
</script>
<button id="${id}" onclick={() => add("word")}>{Object.values(counts)} {Object.values($stored)} {${PROBE}}</button>`;
  const files = {
    "App.vue": vue("before"),
    "Runes.svelte": svelte("runes", "let counts = $state({});"),
    "Legacy.svelte": svelte("legacy", "let counts = {};"),
    "tally.svelte.js": `class Tally {
      counts = $state({});
      total = $derived(Object.keys(this.counts).map((word) => this.counts[word]).join());
      add(word) { this.counts[word] ??= 0; this.counts[word]++; }
    }
    export const tally = (window.tally = new Tally());`,
    "main.js": `
      import { createApp } from "vue";
      import { mount } from "svelte";
      import App from "./App.vue";
      import Runes from "./Runes.svelte";
      import Legacy from "./Legacy.svelte";
      createApp(App).mount(document.body.appendChild(document.createElement("div")));
      for (const component of [Runes, Legacy]) mount(component, { target: document.body });
      window.result = true;`,
  };

  async function withClicks(command, check) {
    const project = viteProject(files);
    project.link("vue", "svelte", "@vitejs/plugin-vue", "@sveltejs/vite-plugin-svelte");
    const server = await serve(project, ["serve.mjs", command]);
    try {
      const { page } = await visit(browser, server.url);
      const ids = ["#vue", "#runes", "#legacy"];
      for (const id of ids) await page.click(id, { clickCount: 2 });
      expect(await Promise.all(ids.map((id) => page.textContent(id)))).toEqual([
        "before 2",
        `2 2 ${GUARDED}`,
        `2 2 ${GUARDED}`,
      ]);
      await check(page, project);
    } finally {
      await server.stop();
    }
  }

  test("stay reactive in a build", () =>
    withClicks("build", async (page) => expect(await page.evaluate("tally.total")).toBe("4")));

  test("stay reactive in the dev server, map their stack traces and keep state over a hot update", () =>
    withClicks("dev", async (page, project) => {
      const stack = await page.evaluate("try { failVue('valueOf') } catch (error) { error.stack }");
      const [, url, line, column] = /(http:\S+):(\d+):(\d+)/.exec(stack);
      const [, map] = /base64,(\S+)\s*$/.exec(await (await fetch(url)).text());
      const traced = new TraceMap(Buffer.from(map, "base64").toString());
      const original = originalPositionFor(traced, { line: +line, column: column - 1 });
      expect(`${original.line}:${original.column + 1}`).toBe(positionOf("new Error", vue("")));

      project.write({ "App.vue": vue("after") });
      await page.getByText("after").waitFor();
      expect(await page.textContent("#vue")).toBe("after 2");
    }));
});

test.each(["dev", "build"])(
  "a Vue template is guarded and stays reactive, in %s",
  async (command) => {
    const project = viteProject({
      "Form.vue": `<script setup>
      import { reactive } from "vue";
      const form = reactive({}), names = ["constructor", "__proto__", "plain"];
      </script>
      <template>
        <label v-for="name in names"><input v-model="form[name]" /><b>{{ form[name] ?? "none" }}</b></label>
        <i>{{ Object.keys(form).join() }}</i>
      </template>`,
      "main.js": `
      import { createApp, nextTick } from "vue";
      import Form from "./Form.vue";
      createApp(Form).mount(document.body.appendChild(document.createElement("div")));
      const shown = () => [...document.querySelectorAll("b, i")].map((each) => each.textContent);
      const states = [shown()];
      for (const input of document.querySelectorAll("input")) {
        input.value = "typed";
        input.dispatchEvent(new Event("input"));
        await nextTick();
        states.push(shown());
      }
      window.result = states;`,
    }).link("vue", "@vitejs/plugin-vue", "svelte", "@sveltejs/vite-plugin-svelte");
    expect(await resultOf(project, command)).toEqual([
      ["none", "none", "none", ""],
      ["typed", "none", "none", "constructor"],
      ["typed", "typed", "none", "constructor,__proto__"],
      ["typed", "typed", "typed", "constructor,__proto__,plain"],
    ]);
  },
);
