// The tests of `npm test`: the fixtures and each package's own. They use nothing in test/testbed.
const all = require("../jest.config");

module.exports = {
  ...all,
  rootDir: "..",
  roots: ["fixtures", "packages", "examples"].map((folder) => `<rootDir>/${folder}`),
  // These start the most processes, and are left to `npm run test:all`.
  testPathIgnorePatterns: [
    ...all.testPathIgnorePatterns,
    "cli/test/(check|fix|migrate|pin)\\.test",
  ],
  globals: { WITHOUT_TESTBED: true },
};
