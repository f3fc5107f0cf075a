// Starts a script in the realm that jest makes for a test file.
const { readFileSync } = require("node:fs");
const vm = require("node:vm");
const { TestEnvironment } = require("jest-environment-node");
const { print } = require("./print");

const environment = new TestEnvironment({ projectConfig: { testEnvironmentOptions: {} } }, {});
environment.global.print = print;
// To a test, the other realm is Node's own: the objects of `fs`, `process` and the rest.
environment.global.evaluateInNewRealm = (source) => vm.runInThisContext(source);
vm.runInContext(readFileSync(process.argv[2], "utf8"), environment.getVmContext());
