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
  ])("%s: %s", (file, source, expected) => {
    expect(texts(source, file)).toEqual(expected);
  });

  test("isolate keeps a block's lines and columns", () => {
    const source = "<p>😀</p>\r\n<script>a</script>";
    expect(isolate(source, scriptBlocks(source, "a.svelte")[0])).toBe("         \r\n        a");
  });
});
