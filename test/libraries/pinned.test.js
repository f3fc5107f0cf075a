const { readFileSync } = require("node:fs");
const { testbedPath } = require("../support/testbed");
const { lines, project } = require("../../packages/cli/test/project");

const SCRIPT = lines(
  'const _ = require("./lodash.js");',
  'const options = Object.create({ color: "red", size: { width: 1 } });',
  'options.title = "own";',
  "console.log(JSON.stringify([_.keysIn(options), _.merge({}, options)]));",
);

test("run and pin keep a script on lodash as it was, with one comment on the loop that it needs", () => {
  const lodash = readFileSync(testbedPath("lodash/lodash.js"), "utf8");
  const p = project({ "src/lodash.js": lodash, "src/script.js": SCRIPT });
  const enforced = () => {
    expect(p.ownkey("build src --out-dir out --source-maps none").status).toBe(0);
    return p.node(["out/script.js"]).stdout;
  };

  const original = p.node(["src/script.js"]).stdout;
  expect(original).toBe(
    '[["title","color","size"],{"title":"own","color":"red","size":{"width":1}}]\n',
  );
  expect(enforced()).toBe('[["title"],{"title":"own"}]\n');

  const watched = p.ownkey(["run", "--report", "r.jsonl", "--", process.execPath, "src/script.js"]);
  expect(watched).toMatchObject({ status: 0, stdout: original });
  expect(p.ownkey("pin r.jsonl").status).toBe(0);
  expect(enforced()).toBe(original);

  // Both functions reach inherited keys through the loop in `baseKeysIn`.
  const loop = lodash.indexOf(
    "      for (var key in object)",
    lodash.indexOf("function baseKeysIn("),
  );
  const pinned = `${lodash.slice(0, loop)}      // ownkey: loops=inherited\n${lodash.slice(loop)}`;
  const comments = (text) => text.match(/^.*ownkey.*\n.*/gm);
  expect(comments(p.unreasoned("src/lodash.js"))).toEqual(comments(pinned));
  expect(p.unreasoned("src/lodash.js") === pinned).toBe(true);
  expect(p.read("src/script.js")).toBe(SCRIPT);
});
