// Test libraries read `constructor` by a variable, because their user asks for it. The pins that
// ownkey ships are those that these programs need: scripts/write-pins.mjs has `migrate` find them.
const { join } = require("node:path");
const { root } = require("../support/testbed");

/** Each is turned into text. It gets `load`, which requires a package, and fails by throwing. */
const CHECKS = {
  expect(load) {
    const { expect } = load("expect");
    const error = new TypeError("no");
    expect(error).toHaveProperty("constructor.name", "TypeError");
    expect(error).toHaveProperty("constructor", TypeError);
    expect({}).toHaveProperty("constructor");
    expect(error).toMatchObject({ constructor: TypeError });
    expect(error).toEqual(expect.objectContaining({ constructor: TypeError }));
  },
  jestMock(load, assert) {
    const { ModuleMocker } = load("jest-mock");
    const mocker = new ModuleMocker(globalThis);
    class Store {
      read() {}
    }
    const mock = mocker.generateFromMetadata(mocker.getMetadata({ Store, store: new Store() }));
    assert.equal(mock.store.constructor.name, "Store");
    assert.ok(mocker.isMockFunction(mock.store.constructor));
    assert.equal(new mock.Store().constructor, mock.Store);
    mocker.spyOn(new Store(), "constructor").mockRestore();
  },
  chai(load) {
    const { expect } = load("chai");
    const error = new TypeError("no");
    expect(error).to.have.property("constructor", TypeError);
    expect(error).to.include({ constructor: TypeError });
    expect(error).to.respondTo("constructor");
  },
  sinon(load, assert) {
    const { match, stub } = load("sinon");
    const error = new TypeError("no");
    assert.ok(match.has("constructor", TypeError).test(error));
    assert.ok(match.hasNested("constructor.name", "TypeError").test(error));
    assert.ok(match({ constructor: TypeError }).test(error));
    stub(error, "constructor").restore();
  },
  vitest(load) {
    const { expect, vi } = load("vitest");
    const error = new TypeError("no");
    expect(error).toMatchObject({ constructor: TypeError });
    expect(error).toEqual(expect.objectContaining({ constructor: TypeError }));
    expect(error).to.have.property("constructor", TypeError);
    vi.spyOn(error, "constructor").mockRestore();
  },
  vitestMocker(load, assert) {
    const { mockObject } = load("@vitest/mocker");
    const { createMockInstance, spyOn } = load("@vitest/spy");
    class Store {
      read() {}
    }
    const globalConstructors = { Object, Function, RegExp, Array, Map };
    const options = { type: "automock", globalConstructors, createMockInstance, spyOn };
    const mock = mockObject(options, { Store, store: new Store() });
    assert.equal(typeof mock.store.constructor, "function");
    assert.equal(mock.store.read(), undefined);
  },
};

/** By release: its check, the folder of the testbed that has it, and the ending of its alias there. */
const RELEASES = {
  "expect 30": ["expect", "."],
  "expect 29": ["expect", "dependencies", "-29"],
  "jest-mock 30": ["jestMock", "."],
  "jest-mock 29": ["jestMock", "dependencies", "-29"],
  "chai 6": ["chai", "."],
  "chai 5": ["chai", "oldest"],
  "chai 4": ["chai", "dependencies", "-4"],
  "sinon 22": ["sinon", "dependencies", "-22"],
  "sinon 17": ["sinon", "dependencies"],
  "vitest 5": ["vitest", "toolchains"],
  "vitest 4": ["vitest", "."],
  "@vitest/mocker 5": ["vitestMocker", "toolchains"],
  "@vitest/mocker 4": ["vitestMocker", "."],
};

function asProgram([check, folder, alias = ""]) {
  const from = join(root, "test/testbed", folder, "package.json");
  return `
    const inTestbed = require("node:module").createRequire(${JSON.stringify(from)});
    // Vitest refuses to be required by its name.
    const load = (name) =>
      inTestbed(name === "vitest" ? "./node_modules/vitest/dist/index.js" : name + "${alias}");
    ({ ${CHECKS[check]} }).${check}(load, require("node:assert/strict"));`;
}

const REFLECTION = Object.fromEntries(
  Object.entries(RELEASES).map(([name, release]) => [name, asProgram(release)]),
);

module.exports = { REFLECTION };
