// The tests of `npm test`: the fixtures and each package's own. They use nothing in test/testbed.
module.exports = {
  ...require("../jest.config"),
  rootDir: "..",
  roots: ["fixtures", "packages", "examples"].map((folder) => `<rootDir>/${folder}`),
  globals: { WITHOUT_TESTBED: true },
};
