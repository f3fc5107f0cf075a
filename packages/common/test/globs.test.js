const fc = require("fast-check");
const { anchored, matchesGlobs } = require("../../../dist/common/src");
const { twins } = require("../../../test/support/twins");

const isGuarded = (twin, filename, options) =>
  twin("o[k]", { filename, options }).includes("_ownkey_");

describe.each(Object.entries(twins))("[%s] from /test/app", (_, twin) => {
  test.each([
    ["src/(admin)/**", "/test/app/src/(admin)/page.js", true],
    ["src/(admin)/**", "/test/app/src/admin/page.js", false],
    ["src/[id]/**", "/test/app/src/[id]/page.js", true],
    ["src/[id]/**", "/test/app/src/d/page.js", true],
    ["src/[id]/**", "/test/app/src/id/page.js", false],
    ["[[...slug]]", "/test/app/src/[[...slug]]/page.js", true],
    ["[id].*", "/test/app/pages/[id].js", true],
    ["@modal/(.)photo", "/test/app/@modal/(.)photo/page.js", true],
    ["*.(js|ts)", "/test/app/src/a.js", true],
    ["*.(js|ts)", "/test/app/src/a.jsx", false],
    ["{src/a,lib}/*.js", "/test/app/src/a/b.js", true],
    ["a{,.{x,y}}.js", "/test/app/a.y.js", true],
    ["[!a-c]?.js", "/test/app/d😀.js", true],
    ["[!a-c]?.js", "/test/app/bb.js", false],
    ["[*].js", "/test/app/a.js", false],
    [".", "/test/app/.hidden/a.js", true],
    ["../shared", "/test/shared/a.js", true],
    ["../shared", "/test/app/shared/a.js", false],
    ["src/../lib", "/test/app/lib/a.js", true],
    ["test", "/test/shared/a.js", false],
    ["**/test/**", "/test/shared/a.js", false],
    ["test", "/test/shared/test/a.js", true],
    ["*.js", "/elsewhere/a.js", true],
    ["*/a.js", "/test/shared/a.js", false],
    ["/test/shared", "/test/shared/a.js", true],
    [["src", "!src/vendor"], "/test/app/src/vendor/a.js", false],
    [["src", "!vendor", "keep.js"], "/test/app/src/vendor/keep.js", true],
  ])("%j takes %s: %s", (globs, file, expected) => {
    const root = "/test/app";
    expect(isGuarded(twin, file, { root, include: globs })).toBe(expected);
    expect(isGuarded(twin, file, { root, exclude: globs })).toBe(!expected);
  });

  test("negations alone include all other files, and exclude none", () => {
    const guards = (file, options) => isGuarded(twin, `/app/${file}`, { root: "/app", ...options });
    const each = (options) => ["a.js", "old/a.js"].map((file) => guards(file, options));
    expect(each({ include: "!old" })).toEqual([true, false]);
    expect(each({ exclude: "!old" })).toEqual([true, true]);
    expect(each({ overrides: [{ files: "!old", lookups: "off" }] })).toEqual([false, true]);
  });
});

test("a Windows path matches in either case of its drive letter, and with either slash", () => {
  const globs = { globs: ["src\\*.js"], base: "c:\\app" };
  expect(
    ["C:/app/src/a.js", "D:\\app\\src\\a.js"].map((file) => matchesGlobs(globs, file)),
  ).toEqual([true, false]);
});

describe("on generated globs", () => {
  const NAMES = ["a", "b", "ab", "(a)", "[a]", "[...a]", "{a,b}", "a|b", "é😀", ".a", "!a", "-"];
  const SIGNS = [..."*?[]{},()|!^-/\\.", "**", "../", "./", "[!a]", "[a-b]", "[,]", "(a|b)"];
  const name = fc.constantFrom(...NAMES);
  const piece = fc.oneof(name, fc.constantFrom("/", "*", "**/"), fc.constantFrom(...SIGNS));
  const glob = fc.array(piece, { minLength: 1, maxLength: 5 }).map((pieces) => pieces.join(""));
  const folder = fc
    .array(name, { maxLength: 2 })
    .map((names) => names.map((it) => `/${it}`).join(""));
  const cases = fc
    .tuple(fc.array(glob, { minLength: 1, maxLength: 3 }), folder, folder, name, fc.boolean())
    .map(([globs, root, below, last, isInside]) => ({
      globs,
      root: root || "/",
      file: `${isInside ? root : ""}${below}/${last}`,
    }));
  const settings = { numRuns: Number(process.env.OWNKEY_RUNS ?? 1500), seed: 1 };

  test("the twins give the same answers", () => {
    const answers = new Set();
    const property = fc.property(cases, ({ globs, root, file }) => {
      const options = { root, include: globs, helpers: "import" };
      const expected = matchesGlobs({ globs, base: root }, file);
      answers.add(expected);
      for (const twin of Object.values(twins)) {
        const code = twin("export default o[k]", { filename: file, options });
        expect(code.includes("_ownkey_")).toBe(expected);
      }
    });
    fc.assert(property, settings);
    expect(answers.size).toBe(2);
  });

  test("anchoring keeps their meaning for the project's files", () => {
    const property = fc.property(cases, ({ globs, root, file }) => {
      fc.pre(file.startsWith(`${root}/`) && !/[{(]|\.\./.test(globs.join()));
      const absolute = { globs: anchored({ globs, base: root }), base: "/elsewhere" };
      expect(matchesGlobs(absolute, file)).toBe(matchesGlobs({ globs, base: root }, file));
    });
    fc.assert(property, settings);
  });
});
