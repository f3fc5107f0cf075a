// For each recipe of docs/frameworks.md: a small app, and how to get what its probes gave.
const { readdirSync } = require("node:fs");
const { join } = require("node:path");
const { freePort, launchChromium, serve } = require("../support/browser");
const { commonJsProbe, GUARDED, moduleProbe, PROBE, UNGUARDED } = require("../support/sources");
const { hermesBinary, nodeBinary } = require("../support/testbed");
const { verdictOf } = require("../support/verify");

const TYPED = `((key: string) => typeof ({} as Record<string, unknown>)[key])("constructor")`;
const [ON, OFF] = [GUARDED, UNGUARDED];
const BOTH = "guarded opted-out";
const TAKEN = { "node_modules/taken/index.js": "guarded" };

/** Prints one guarded probe, and one that a comment leaves alone. */
const script = {
  "src/main.ts": `const on: string = ${TYPED};
    // ownkey: off
    const off: string = ${TYPED};
    console.log(JSON.stringify([on, off]));`,
};
/** Two packages that a pattern selects. */
const packages = {
  "ownkey.config.json": { packages: ["take*"] },
  "node_modules/taken/package.json": { name: "taken", type: "module", main: "index.js" },
  "node_modules/taken/index.js": moduleProbe,
  "node_modules/taken/index.d.ts": "declare const probe: string; export default probe;",
  "node_modules/taken-too/package.json": { name: "taken-too", version: "1.0.0" },
  "node_modules/taken-too/index.js": commonJsProbe,
};
/** `built` says how to get source maps, where the output is, and what `ownkey verify` sees there. */
const printing = (result, maps) => ({
  files: script,
  result,
  expected: [ON, OFF],
  built: maps && { maps, folder: "dist", files: { "src/main.ts": BOTH } },
});
const lastLine = (_project, output) => JSON.parse(output.trim().split("\n").at(-1));
const paragraphs = (html) => [...html.matchAll(/<p\b[^>]*>(\w+)/g)].map(([, text]) => text);

/** `ran` is what `ownkey verify` says of the command. */
const testing = (name, ran = verdictOf({ [name]: BOTH })) => ({
  files: {
    [name]: `const on: string = ${TYPED};
      // ownkey: off
      const off: string = ${TYPED};
      test("probes", () => expect([on, off]).toEqual(["${ON}", "${OFF}"]));`,
    "tsconfig.json": { compilerOptions: { strict: true, types: ["jest"], module: "commonjs" } },
  },
  result: (_project, output) => /\b1 pass/.test(output),
  expected: true,
  ran,
});

/** The paragraphs of a page, once its scripts have run. With `folder`, that is served as the site. */
async function paragraphsAt(url, count, folder) {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    if (folder) {
      await page.route("**/*", (route) => {
        const { pathname } = new URL(route.request().url());
        return route.fulfill({ path: join(folder, pathname === "/" ? "index.html" : pathname) });
      });
    }
    // Astro's toolbar has paragraphs too, in a shadow root.
    const written = `[...document.querySelectorAll("p")].map((p) => p.textContent)`;
    const ready = `(texts => texts.length === ${count} && texts.every((text) => /^\\w+$/.test(text)) && texts)(${written})`;
    page.setDefaultTimeout(120_000);
    await page.goto(url);
    return await (await page.waitForFunction(ready)).jsonValue();
  } finally {
    await browser.close();
  }
}

const inChromium = (project, folder, count) =>
  paragraphsAt("http://localhost/", count, project.path(folder));

const APPS = {
  Nuxt: {
    files: {
      ...packages,
      "app/app.vue": "<template><NuxtPage /></template>",
      "app/pages/index.vue": `<script setup lang="ts">
        import taken from "taken";
        definePageMeta({ probe: ${TYPED} });
        const [table, name, { meta }] = [reactive({}), String("constructor"), useRoute()];
        // ownkey: off
        const off = ${TYPED};
        const { data } = await useFetch("/api/probe");
        </script>
        <template><p>{{ meta.probe }}</p><p>{{ off }}</p><p>{{ typeof table[name] }}</p><p>{{ data }}</p><p>{{ taken }}</p></template>`,
      "server/api/probe.ts": `import other from "taken-too"; export default defineEventHandler(() => other && ${TYPED});`,
    },
    async result(project) {
      const env = { HOST: "127.0.0.1", PORT: String(await freePort()) };
      const server = await serve(project, [".output/server/index.mjs"], {
        node: nodeBinary(24),
        env,
      });
      try {
        return paragraphs(await (await fetch(server.url)).text());
      } finally {
        await server.stop();
      }
    },
    expected: [ON, OFF, ON, ON, ON],
    named: "taken-too",
    built: {
      maps: { edit: ["  vite:", '  sourcemap: { client: "hidden" },\n$&'] },
      folder: ".output/public",
      files: { ...TAKEN, "app/pages/index.vue": "guarded" },
    },
    inDev: {
      expected: [ON, OFF, ON, ON, OFF],
      log: /not guarded, because Nuxt's .*: taken, taken-too\./,
    },
    server: ["nuxt/bin/nuxt.mjs", "dev", "--no-fork"],
  },
  SvelteKit: {
    files: {
      ...packages,
      "src/app.html": `<html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div>
        <script type="module">window.inline = ${PROBE};</script></body></html>`,
      "src/routes/+page.server.ts": `import other from "taken-too";
        export const prerender = true, load = () => ({ probe: ${TYPED}, other });`,
      "src/routes/+page.svelte": `<script lang="ts">
        import { onMount } from "svelte";
        import taken from "taken";
        let { data } = $props(), mounted = $state("");
        // ownkey: off
        const off = ${TYPED};
        onMount(() => { mounted = ${TYPED}; });
        </script>
        <p>{data.probe}</p><p>{off}</p><p>{${PROBE}}</p><p>{data.other}</p>{#if mounted}<p>{mounted}</p><p>{taken}</p>{/if}`,
    },
    result: (project) => inChromium(project, "build", 6),
    expected: [ON, OFF, ON, ON, ON, ON],
    inPage: ["app.html:2"],
    built: {
      maps: { flags: "--sourcemap" },
      folder: "build",
      files: {
        ...TAKEN,
        "src/routes/+page.svelte": "guarded",
        ".svelte-kit/generated/build/client-optimized/app.js": "guarded",
      },
    },
    server: ["vite/bin/vite.js", "dev"],
  },
  Astro: {
    files: {
      ...packages,
      "src/pages/index.astro": `---
import other from "taken-too"; const on: string = ${TYPED};
// ownkey: off
const off = ${TYPED};
---
<p>{on}</p><p>{off}</p><p>{${PROBE}}</p><p>{other}</p>
<script>
  import taken from "taken";
  const show = (text: string) => (document.body.appendChild(document.createElement("p")).textContent = text);
  show(taken);
  show(${TYPED});
  // ownkey: off
  show(${TYPED});
</script>
<script is:inline>window.inline = ${PROBE};</script>`,
      "src/pages/plain.html": `<script>window.inline = ${PROBE};</script>`,
    },
    result: (project) => inChromium(project, "dist", 7),
    expected: [ON, OFF, ON, ON, ON, ON, OFF],
    inPage: ["index.astro:15", "plain.html:1"],
    built: {
      maps: { edit: ["plugins:", "build: { sourcemap: true, assetsInlineLimit: 0 }, $&"] },
      folder: "dist",
      files: { ...TAKEN, "src/pages/index.astro": "guarded" },
    },
    server: ["astro/bin/astro.mjs", "dev"],
  },
  Angular: {
    files: {
      ...packages,
      "angular.json": {
        version: 1,
        projects: {
          app: {
            projectType: "application",
            root: "",
            architect: {
              serve: {
                builder: "@angular/build:dev-server",
                options: { buildTarget: "app:build" },
              },
              build: {
                builder: "@angular/build:application",
                options: {
                  browser: "src/main.ts",
                  index: "src/index.html",
                  tsConfig: "tsconfig.json",
                },
              },
            },
          },
        },
      },
      "tsconfig.json": {
        compilerOptions: {
          strict: true,
          target: "es2022",
          module: "preserve",
          types: [],
          experimentalDecorators: true,
        },
        files: ["src/main.ts"],
      },
      "src/index.html":
        "<!doctype html><html><head></head><body><app-root></app-root></body></html>",
      "src/main.ts": `import { Component } from "@angular/core";
        import { bootstrapApplication } from "@angular/platform-browser";
        import taken from "taken";
        @Component({ selector: "app-root", template: "<p>{{ on }}</p><p>{{ off }}</p><p>{{ typeof table[name] }}</p><p>{{ taken }}</p>" })
        export class App {
          table: Record<string, unknown> = {};
          name = "constructor";
          taken = taken;
          on = ${TYPED};
          // ownkey: off
          off = ${TYPED};
        }
        bootstrapApplication(App);`,
    },
    links: ["@angular/cli"],
    built: {
      maps: { flags: "--source-map" },
      folder: "dist",
      files: { ...TAKEN, "src/main.ts": BOTH },
    },
    result: (project) => inChromium(project, "dist/app/browser", 4),
    expected: [ON, OFF, ON, ON],
    server: ["@angular/cli/bin/ng.js", "serve"],
    preload: ["--require", "ownkey/angular"],
  },
  MDX: {
    files: {
      "src/page.mdx": `export const probe = ${PROBE};\n\n{${PROBE}}\n`,
      "src/main.js": `import Page, { probe } from "./page.mdx";
        console.log(JSON.stringify([probe, Page().props.children]));`,
    },
    result: (project) => project.json(["dist/main.js"]),
    expected: [ON, ON],
    built: { maps: { flags: "--sourcemap" }, folder: "dist", files: { "src/page.mdx": "guarded" } },
  },
  tsup: printing((project) => project.json(["dist/main.js"]), { flags: "--sourcemap" }),
  tsdown: printing((project) => project.json(["dist/main.mjs"]), { flags: "--sourcemap" }),
  "ts-jest": testing("a.test.ts"),
  "Expo and Metro": {
    files: {
      "package.json": {
        name: "app",
        main: "index.js",
        dependencies: { expo: "*", react: "*", "react-native": "*" },
      },
      "app.json": { expo: { name: "app", slug: "app", platforms: ["android"] } },
      "ownkey.config.json": { packages: ["taken"] },
      "node_modules/taken/index.js": commonJsProbe,
      "node_modules/left/index.js": commonJsProbe,
      "index.js": `import taken from "taken"; import left from "left"; print(JSON.stringify([${PROBE}, taken, left]));`,
    },
    async result(project) {
      const folder = "dist/_expo/static/js/android";
      const [bundle] = readdirSync(project.path(folder));
      return lastLine(project, await project.output(hermesBinary, ["-w", `${folder}/${bundle}`]));
    },
    expected: [ON, ON, OFF],
    built: {
      maps: { flags: "--source-maps" },
      folder: "dist",
      files: { ...TAKEN, "index.js": "guarded" },
    },
  },
  Bun: testing("a.test.ts", { status: 1, files: {}, doubts: expect.any(Array) }),
  "Bun.build": printing((project) => project.json(["dist/main.js"]), {
    edit: ["outdir:", 'sourcemap: "linked", $&'],
  }),
  "TypeScript in Node": { ...printing(lastLine), ran: verdictOf({ "src/main.ts": BOTH }) },
  Deno: printing(lastLine, {}),
};

module.exports = { APPS, paragraphsAt };
