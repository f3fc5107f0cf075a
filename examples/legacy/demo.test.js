const { execFileSync } = require("node:child_process");

test("the example shows three bugs, and then none", () => {
  const printed = execFileSync(process.execPath, [require.resolve("./demo")], { encoding: "utf8" });
  const [before, after] = printed.replace(/ +/g, " ").split("After:\n");
  expect(before).toContain('"constructor":"function Object() { [native code] }1"');
  expect(before).toContain("{}.admin: true\nclass names: button admin extend\n");
  expect(after.trim().split("\n")).toEqual([
    'word counts: {"the":2,"constructor":1,"of":1,"class":1}',
    "{}.admin: undefined",
    "class names: button",
  ]);
});
