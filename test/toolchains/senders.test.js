// Playwright turns a function into text, and runs it in a browser that has none of the file's helpers.
const { transformSync } = require("@swc/core");
const { launchChromium } = require("../support/browser");
const { babels, ES5_PRESET } = require("../hosts/compilers");
const { twins } = require("../support/twins");

const SCRIPT = `
  (function (page, inBrowser) {
    const kindOf = (name) => "" + window[name];
    return page.addInitScript((name) => { window.early = "" + {}[name]; }, "toString")
      .then(() => page.goto("data:text/html,<p id=note>"))
      .then(() => Promise.all([
        page.evaluate((name) => window[name], "early"),
        page.evaluate(kindOf, "valueOf"),
        page.evaluate(function (given) { var name = given.name, found = given.table[name]; return "" + found; }, { name: "toString", table: {} }),
        page.$eval("p", (element, name) => [element.id, "" + element[name]].join(), "constructor"),
        page.locator("p").evaluateAll((all) => { var keys = []; for (var key in all[0]) keys.push(key); return keys.length; }),
        page.waitForFunction((name) => !(name in document), "hasOwnProperty").then(() => "waited"),
        inBrowser((name) => "" + document[name], "valueOf"),
      ]));
  })`;

const settings = { filename: "test.js", sourceType: "script", options: { senders: ["inBrowser"] } };
const compilers = {
  ...Object.fromEntries(
    Object.entries(twins).map(([name, twin]) => [name, (source) => twin(source, settings)]),
  ),
  "swc, lowered to ES5": (source) =>
    transformSync(twins.swc(source, settings), { swcrc: false, isModule: false }).code,
  "babel, lowered to ES5": (source) => babels.babel([ES5_PRESET])(source, settings).code,
};

let browser;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());

test.each(Object.entries(compilers))("[%s] each function runs guarded", async (_, compile) => {
  const page = await browser.newPage();
  const script = (0, eval)(compile(SCRIPT));
  expect(await script(page, (...given) => page.evaluate(...given))).toEqual([
    ...["undefined", "undefined", "undefined", "note,undefined"],
    ...[0, "waited", "undefined"],
  ]);
});
