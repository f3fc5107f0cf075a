// Runs app.js as it is, and then as `ownkey build` compiles it.
const { execFileSync } = require("node:child_process");
const { join } = require("node:path");

const app = join(__dirname, "app.js");
const command = join(__dirname, "../..", require("../../package.json").bin.ownkey);
const node = (args, input) => execFileSync(process.execPath, args, { input, encoding: "utf8" });

console.log(`Before:\n${node([app])}`);
console.log(`After:\n${node(["-"], node([command, "build", app]))}`);
