const { compile, excerptAt, hashForTrial, inspect } = require("../../../dist/core/src");

const file = { filename: "/a.js", options: {} };

test("a site has its policy from the last of config, comment, trial and pin", () => {
  const text = [
    "a[first];",
    "// ownkey: lookups=own",
    "{ a[second];",
    "  { a[third];",
    "    a[fourth]; for (k in a); } }",
  ].join("\n");
  const trial = {
    hash: hashForTrial(text),
    pins: [{ start: text.indexOf("{ a[third"), settings: { lookups: "minimal" } }],
  };
  const pin = { site: excerptAt(text, { line: 5, column: 7 }), settings: { lookups: "off" } };
  const request = { ...file, trial, dependency: { path: "a.js", pins: [pin] } };

  const { sites } = inspect(text, request);
  expect(sites.map(({ policy, setBy, status }) => [policy.lookups, setBy, status])).toEqual([
    ["inherited", "config", "guarded"],
    ["own", "comment", "guarded"],
    ["minimal", "trial", "guarded"],
    ["off", "pin", "opted-out"],
    ["minimal", "config", "guarded"],
  ]);
  const guarded = sites.filter(({ status }) => status === "guarded");
  expect(compile(text, request).sites).toEqual(
    guarded.map(({ line, column, construct }) => ({ line, column, construct })),
  );
});

test("a pin whose site is gone loosens no other, and is not undone by a second run", () => {
  const text = "a[pinned];\nb[other];";
  const pin = { site: excerptAt(text, { line: 1, column: 3 }), settings: { lookups: "off" } };
  const request = { ...file, compiler: "babel", dependency: { path: "a.js", pins: [pin] } };
  expect(inspect("a[renamed];", request).sites).toMatchObject([{ status: "guarded" }]);
  const output = compile(text, request).code.replace("pinned", "p");
  expect(compile(output, request).changed).toBe(false);
});

test("a component's scripts count as one file, in source order", () => {
  const text = `<script>// ownkey-file: loops=inherited\nf(a[b][c]);</script>
    <script setup lang="ts">for (const k in o as O);</script>`;
  const { sites, filePolicy, scripts } = inspect(text, { ...file, filename: "/a.vue" });
  expect(sites.map(({ offset, line }) => [text[offset], line])).toEqual([
    ["b", 2],
    ["c", 2],
    ["f", 3],
  ]);
  expect([scripts.length, filePolicy.loops]).toEqual([2, "inherited"]);
});

test.each([1000, 3000, 5000, 8000, 50_000])(
  "a sum of %i terms is handled, or refused with file and cause",
  (terms) => {
    let result;
    try {
      result = `${inspect(Array(terms).fill("o[k]").join("+"), file).sites.length} sites`;
    } catch (error) {
      result = error.message;
    }
    expect([
      `${terms} sites`,
      "ownkey: /a.js:1:1: the code is nested too deeply for Babel. Exclude the file.",
    ]).toContain(result);
  },
);
