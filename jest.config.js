// Every test. test/jest.quick.js has those that need nothing but this package's own dependencies.
module.exports = {
  testMatch: ["**/*.test.js"],
  testPathIgnorePatterns: [
    "/node_modules/",
    "<rootDir>/fixtures/[^/]+/",
    "<rootDir>/test/testbed/",
  ],
  modulePathIgnorePatterns: ["<rootDir>/packages/swc-plugin/target"],
  // Tests are plain JavaScript and load the built package, as users do.
  transform: {},
  // Many tests start real compilers, bundlers and browsers.
  testTimeout: 300_000,
  // Most of a test's time goes to the programs that it starts, and the main process is idle.
  maxWorkers: "100%",
};
