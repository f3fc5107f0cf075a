// A real `next build` of one page, with a server component and a client component.
const { buildWithNext } = require("../support/next");

const APP = {
  "app/page.jsx": `
    import Classes from "./classes";
    const prices = { tea: 3 };
    const priceOf = (name) => typeof prices[name];
    export default function Page() {
      return <><p>{["tea", "constructor"].map(priceOf).join(" ")}</p><Classes /></>;
    }`,
  "app/classes.jsx": `
    "use client";
    export default function Classes() {
      const names = [];
      for (const name in { __proto__: { enemy: true }, friend: true }) names.push(name);
      return <p>{names.join(" ")}</p>;
    }`,
};

/** The paragraphs of the built page. */
async function build(swcPlugins, ...flags) {
  const project = await buildWithNext(APP, { experimental: { swcPlugins } }, flags);
  return project.read(".next/server/app/index.html").match(/(?<=<p>).*?(?=<\/p>)/g);
}

test("without the plugin the page shows inherited keys", async () => {
  expect(await build([])).toEqual(["number function", "friend enemy"]);
});

test.each([
  ["Turbopack", []],
  ["webpack", ["--webpack"]],
])("[swc] built with %s, the page shows the guarded result", async (_, flags) => {
  expect(await build([["ownkey/swc", {}]], ...flags)).toEqual(["number undefined", "friend"]);
});
