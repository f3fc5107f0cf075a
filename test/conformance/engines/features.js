// Asks an engine what it has. Nothing here or elsewhere says what an engine lacks.
const { buildProgram } = require("../../../fixtures/harness/program");
const { runOn } = require("./engines");

/** A module whose only content is a struct type. */
const STRUCT_TYPE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 3, 1, 0x5f, 0];

/** For each feature, and each kind of program, an expression that is true where it works. */
const PROBES = {
  BigInt: "BigInt(1) === 1n",
  Promise: "Promise.resolve(true)",
  Proxy: 'Reflect.getOwnPropertyDescriptor(new Proxy({ a: 1 }, {}), "a").value === 1',
  Symbol: 'typeof Symbol() === "symbol" && typeof Symbol.iterator === "symbol"',
  WasmGC: `WebAssembly.validate(new Uint8Array([${STRUCT_TYPE}]))`,
  "function-text": '("" + function () { return 1; }).indexOf("return") > 0',
  "global-scope": "world.declared === 1",
  "mutable-intrinsics": "Object.isExtensible(Object.prototype)",
  "proto-accessor": "[].__proto__ === Array.prototype",
  realms: 'evaluateInNewRealm("Object") !== Object',
  script: "true",
  commonjs: 'typeof module.exports === "object" && typeof require === "function"',
  module: 'typeof import.meta === "object"',
};

async function works(engine, feature) {
  if (!Object.hasOwn(PROBES, feature)) throw new Error(`There is no probe for "${feature}".`);
  const fixture = {
    kind: ["commonjs", "module"].includes(feature) ? feature : "script",
    needs: [feature],
    peers: [],
    exec: `same(() => ${PROBES[feature]}, true);`,
  };
  const program = await buildProgram(fixture, () => "var declared = 1;");
  return (await runOn(engine, program, fixture)).includes("same\ttrue\ttrue");
}

const answers = new Map();

/** Resolves to the first thing that `fixture` needs and `engine` lacks, if any. */
async function missingFeature(engine, { kind, needs }) {
  if (!answers.has(engine)) answers.set(engine, new Map());
  const known = answers.get(engine);
  for (const feature of [kind, ...needs]) {
    if (!known.has(feature)) known.set(feature, works(engine, feature));
    if (!(await known.get(feature))) return feature;
  }
  return undefined;
}

module.exports = { missingFeature };
