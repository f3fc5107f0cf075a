module.exports = {
  testMatch: ["**/*.test.js"],
  testPathIgnorePatterns: ["/node_modules/", "<rootDir>/fixtures/[^/]+/"],
  modulePathIgnorePatterns: ["<rootDir>/packages/swc-plugin/target"],
  // Tests are plain JavaScript and load the built package, as users do.
  transform: {},
  // Many tests start real compilers, bundlers and browsers.
  testTimeout: 300_000,
};
