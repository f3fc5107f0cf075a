const { BUNDLERS, bundled } = require("../support/bundlers");
const { positionOf } = require("../support/project");
const { PROBE, GUARDED, UNGUARDED } = require("../support/sources");

const TYPED_PROBE = `((key: string) => typeof ({} as Record<string, unknown>)[key])("constructor")`;

const vue = `<template>
  <p v-for="item in items" :key="item">{{ item }}</p>
  <p>{{ typeof { ...items }[String("valueOf")] }}</p>
</template>
<script lang="ts">
export function fail(table: Record<string, number>, name: string) {
  if (!table[name]) throw new Error("no such key");
}
</script>
<script setup lang="ts">
// ownkey: off
const off = ${TYPED_PROBE};
const items = [${TYPED_PROBE}, off];
</script>
`;

const plainVue = `<script setup>
const on = ${PROBE}, table = {}, name = String("valueOf");
</script>
<template><p>{{ on }}</p><p>{{ typeof table[name] }}</p></template>`;

const svelte = `<script module lang="ts">
  export function fail(table: Record<string, number>, name: string) {
    if (!table[name]) throw new Error("no such key");
  }
</script>
<script lang="ts">
  // ownkey: off -- Svelte moves this statement away from its comment
  $: off = ${TYPED_PROBE};
  let on = ${TYPED_PROBE};
</script>
<p>{on}</p><p>{off}</p><p>{${PROBE}}</p>
`;

const files = {
  "src/env.d.ts": "",
  "src/Typed.vue": vue,
  "src/Plain.vue": plainVue,
  "src/Card.svelte": svelte,
  "src/main.js": `
    import { createSSRApp } from "vue";
    import { renderToString } from "vue/server-renderer";
    import { render } from "svelte/server";
    import { onFinding } from "ownkey/runtime";
    import Typed, { fail as failVue } from "./Typed.vue";
    import Plain from "./Plain.vue";
    import Card, { fail as failSvelte } from "./Card.svelte";
    const found = [];
    onFinding(({ file, line, column, key }) => key === "toString" && found.push(file + ":" + line + ":" + column));
    const texts = (html) => [...html.matchAll(/<p>(\\w+)/g)].map((match) => match[1]);
    const stackOf = (fail) => { try { fail({}, "toString"); } catch (error) { return error.stack.split("\\n")[1]; } };
    Promise.all([Typed, Plain].map((component) => renderToString(createSSRApp(component)))).then((pages) =>
      console.log(JSON.stringify({
        vue: pages.flatMap(texts),
        svelte: texts(render(Card).body),
        stacks: [stackOf(failVue), stackOf(failSvelte)],
        found,
      })));`,
};

describe.each(BUNDLERS)("components in %s", (bundler) => {
  test("are guarded as their comments say, and map back to the original", async () => {
    const project = bundled(bundler, files);
    expect(await project.buildAndRun({ components: true })).toEqual({
      vue: [GUARDED, UNGUARDED, GUARDED, GUARDED, GUARDED],
      svelte: [GUARDED, UNGUARDED, GUARDED],
      stacks: [
        expect.stringMatching(`Typed\\.vue[^:]*:${positionOf("new Error", vue)}\\)`),
        expect.stringContaining(`Card.svelte:${positionOf("new Error", svelte)})`),
      ],
      found: [],
    });
  });

  test("report the positions that the author sees", async () => {
    const project = bundled(bundler, files);
    const { found } = await project.buildAndRun({ components: true, options: { mode: "report" } });
    expect(found).toEqual([
      `${project.path("src/Typed.vue")}:${positionOf("name])", vue)}`,
      `${project.path("src/Card.svelte")}:${positionOf("name])", svelte)}`,
    ]);
  });
});

test("comments in components hold in a Vite build without source maps", async () => {
  const result = await bundled("vite", files).buildAndRun({ components: true, sourcemap: false });
  expect(result.vue).toEqual([GUARDED, UNGUARDED, GUARDED, GUARDED, GUARDED]);
  expect(result.svelte).toEqual([GUARDED, UNGUARDED, GUARDED]);
});

test("a file comment covers its block, and the markup", async () => {
  const off = (source) =>
    source.replace(/<script( setup)? lang="ts">\n(?=\s*\/\/)/, "$&// ownkey-file: off\n");
  const project = bundled("vite", {
    ...files,
    "src/Typed.vue": off(vue),
    "src/Card.svelte": off(svelte),
  });
  expect(await project.buildAndRun({ components: true })).toMatchObject({
    vue: [UNGUARDED, UNGUARDED, UNGUARDED, GUARDED, GUARDED],
    svelte: [UNGUARDED, UNGUARDED, UNGUARDED],
    stacks: [expect.stringContaining("Typed.vue"), expect.stringContaining("Card.svelte")],
  });
});

test("a comment that cannot be traced through another compiler is an error", async () => {
  const error = await bundled("esbuild", files).buildError({ components: true, sourcemap: false });
  expect(error).toContain(`Typed.vue:${positionOf("// ownkey", vue)}: another compiler ran first`);
});

test("a lookup in defineProps builds when it is in a function, or opted out", async () => {
  const project = bundled("vite", {
    "src/sizes.js": `export const sizes = { small: 1 }, kind = () => "small";`,
    "src/Sized.vue": `<script setup>
      import { sizes, kind } from "./sizes.js";
      defineProps({
        // ownkey: off
        a: { default: sizes[kind()] },
        b: { default: () => sizes[kind()] },
      });
      </script>`,
    "src/main.js": `import Sized from "./Sized.vue";
      console.log(JSON.stringify([Sized.props.a.default, Sized.props.b.default()]));`,
  });
  expect(await project.buildAndRun({ components: true })).toEqual([1, 1]);
});
