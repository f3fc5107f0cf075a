// Starts a program on Node or Bun. A script runs in the global scope, as it does in a shell.
const { readFileSync } = require("node:fs");
const { resolve } = require("node:path");
const { pathToFileURL } = require("node:url");
const vm = require("node:vm");
const { print } = require("./print");

const entry = resolve(process.argv[2]);
globalThis.print = print;
globalThis.evaluateInNewRealm = (source) => vm.runInNewContext(source);

if (entry.endsWith(".mjs")) import(pathToFileURL(entry).href);
else if (entry.endsWith(".cjs")) require(entry);
else vm.runInThisContext(readFileSync(entry, "utf8"), { filename: entry });
