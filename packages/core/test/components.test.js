const { isolate, scriptBlocks } = require("../../../dist/core/src/compile/components");

describe("scriptBlocks", () => {
  const texts = (source, file) =>
    scriptBlocks(source, file).map(
      ({ start, end, extension }) => source.slice(start, end) + extension,
    );

  test.each([
    ["a.vue", `<!-- <script>no</script> --><script lang='tsx'>a</script>`, ["a.tsx"]],
    ["a.vue", `<script setup generic="T extends A<B>" lang="ts">a<b</script>`, ["a<b.ts"]],
    [
      "a.vue",
      `<template><template #a/><template>x</template><script>no</script></template><script>a</script>`,
      ["a.js"],
    ],
    ["a.vue", `<template><p>{{ a <b }} it's</p></template>\n<script>a</script>`, ["a.js"]],
    ["a.vue", `<template lang="pug">p it's <b</template><script>a</script>`, ["a.js"]],
    [
      "a.vue",
      `<docs><script>no</script></docs><script lang="coffee">no</script><script src="a.js" />`,
      [],
    ],
    ["a.svelte", `<svelte:head><script>no</script></svelte:head><br><script>a</script>`, ["a.js"]],
    [
      "a.svelte",
      `{#if a<b}<p>it's<p>so{/if}<script module>a</script><script>b</script>`,
      ["a.js", "b.js"],
    ],
    ["a.svelte", `{@html "<script>no</script>"}<script type="application/ld+json">{}</script>`, []],
    ["a.svelte", `<style>a::after { content: "<script>" }</style><script>a</script>`, ["a.js"]],
    ["a.svelte", `say "hi"<script>a</script>`, ["a.js"]],
    ["a.svelte", `<p title="a <script>" /><script>a</script >`, ["a.js"]],
    ["a.svelte", `<b onclick={() => f(1, " <script>")}>x</b><script>a</script>`, ["a.js"]],
    ["a.svelte", `{a /* } */ + " <script>"}<script lang=ts>a</script>`, ["a.ts"]],
    ["a.svelte", `<div><script>no</script></div><Script>no</Script>`, []],
    [
      "a.vue",
      `<template>{{ " <template>" }}</template><script>a</script><docs></template></docs>`,
      ["a.js"],
    ],
    ["a.vue", `<template><p title="</template> <i>" /></template>"<script>a</script>`, ["a.js"]],
    ["a.vue", `<template><p v-pre>{{</p></template><script>a={b:{}}</script>`, ["a={b:{}}.js"]],
    [
      "a.vue",
      `<script generic="T extends { lang=x }" lang="ts">"</scripts>"</script>`,
      [`"</scripts>".ts`],
    ],
    ["a.astro", `{ok && <p>it's <script>a</script></p>}"<script>b</script>`, ["a.ts", "b.ts"]],
    ["a.astro", `<a href={"//x" + " <script>"} /><script {...rest}>no</script>`, []],
  ])("%s: %s", (file, source, expected) => {
    expect(texts(source, file)).toEqual(expected);
  });

  test("isolate keeps a block's lines and columns", () => {
    const source = "<p>😀</p>\r\n<script>a</script>";
    expect(isolate(source, scriptBlocks(source, "a.svelte")[0])).toBe("         \r\n        a");
  });
});
