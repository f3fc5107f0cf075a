// The setting of docs/node.md that keeps a debugger out of the helpers.
const fs = require("node:fs");
const { join } = require("node:path");
const { Project } = require("../support/project");
const { nodeBinary, root } = require("../support/testbed");

const page = fs.readFileSync(join(root, "docs/node.md"), "utf8");
const [, glob] = /"skipFiles": \[.*"(.*ownkey.*?)"/.exec(page);
/** What an editor makes of it for the inspector. */
const pattern = glob.replaceAll("**", ".*");

const app = new Project({
  "lookup.js": `module.exports = function (table, key) {
    debugger;
    const value = table[key];
    return value;
  };`,
  // It steps into everything, from the debugger statement until the function has returned.
  "main.js": `
    const session = new (require("node:inspector").Session)();
    const [lookup, stops] = [require("./lookup.js"), []];
    const urls = new Map();
    session.connect();
    session.on("Debugger.scriptParsed", ({ params }) => urls.set(params.scriptId, params.url));
    session.on("Debugger.paused", ({ params: { callFrames } }) => {
      const nameOf = ({ location }) => urls.get(location.scriptId).split("/").pop();
      const isInside = callFrames.some((frame) => nameOf(frame) === "lookup.js");
      if (isInside) stops.push(nameOf(callFrames[0]) + ":" + callFrames[0].location.lineNumber);
      session.post(isInside ? "Debugger.stepInto" : "Debugger.resume");
    });
    session.post("Debugger.enable");
    session.post("Debugger.setBlackboxPatterns", { patterns: process.argv.slice(2) });
    lookup({ a: 1 }, "a");
    console.log(JSON.stringify(stops));`,
}).copyOwnkey();

test.each([20, 22, 24, 26])(
  "on Node %i, a lookup then takes the stops of plain Node",
  async (major) => {
    const node = major === 20 ? process.execPath : nodeBinary(major);
    const stops = (...args) => app.json(args, { node });
    const hooked = ["--import", "ownkey/register", "main.js"];
    const plain = await stops("main.js");
    expect(plain).toHaveLength(3);
    expect(await stops(...hooked)).toContainEqual(expect.stringMatching(/^globals\.js/));
    expect(await stops(...hooked, pattern)).toEqual(plain);
  },
);
