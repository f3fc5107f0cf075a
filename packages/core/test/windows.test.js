// Paths as Windows has them. Only the names are tried: no file is there.
jest.mock("node:path", () => jest.requireActual("node:path").win32);
jest.mock("node:fs", () => ({ ...jest.requireActual("node:fs"), existsSync: () => false }));

const { isInside, loadConfig, portablePath, requestFor } = require("../../../dist/core/src");

const options = {
  exclude: "src\\vendor",
  packages: ["@acme/*"],
  overrides: [{ files: "src/legacy", loops: "off" }],
};

describe.each([
  [
    "a drive",
    "c:\\my app",
    ["C:\\my app", "c:\\my app", "C:/my app", "c:/my app", "\\\\?\\C:\\my app"],
  ],
  [
    "a share",
    "\\\\host\\share\\app",
    ["\\\\host\\share\\app", "//host/share/app", "\\\\?\\UNC\\host\\share\\app"],
  ],
])("a project on %s", (_kind, cwd, spellings) => {
  const config = loadConfig(cwd, options);
  const at = (folder, path) => requestFor(config, `${folder}\\${path}`);

  test.each(spellings)("follows its config when a host writes %s", (folder) => {
    expect(at(folder, "src\\a.js")).toMatchObject({
      filename: `${spellings[0]}\\src\\a.js`,
      options: {},
    });
    expect(at(folder, "src\\vendor\\a.js")).toBeUndefined();
    expect(at(folder, "src\\legacy\\a.js").options).toEqual({ loops: "off" });
    expect(at(folder, "node_modules\\other\\a.js")).toBeUndefined();
    expect(at(folder, "node_modules\\@acme\\ui\\lib\\a.js").dependency).toMatchObject({
      path: "lib/a.js",
      isByPattern: true,
    });
  });
});

test("stored paths have forward slashes, and another drive is outside", () => {
  expect(portablePath("c:\\app", "C:\\app\\src\\a.js")).toBe("src/a.js");
  expect(
    ["c:\\app\\a.js", "D:\\app\\a.js", "C:\\apple"].map((path) => isInside("C:\\app", path)),
  ).toEqual([true, false, false]);
});
