const { get, has, keys, set } = require("ownkey/runtime");

class Account {
  id = 1;
  get role() {
    throw new Error("an inherited getter ran");
  }
  set role(value) {
    throw new Error(`an inherited setter got ${value}`);
  }
}

test("get and has see own keys alone", () => {
  const names = ["id", "role", "toString", "constructor", "__proto__"];
  expect(names.map((name) => get(new Account(), name))).toEqual([1, ...Array(4).fill(undefined)]);
  expect(names.filter((name) => has(new Account(), name))).toEqual(["id"]);
});

test("they take primitives, null and undefined", () => {
  expect([get("hi", 1), get("hi", "length"), get(null, "a")]).toEqual(["i", 2, undefined]);
  expect([has(5, "toFixed"), has(undefined, "a")]).toEqual([false, false]);
  expect([keys("hi"), keys(null), keys(5)]).toEqual([["0", "1"], [], []]);
});

test("set makes an own key of any name, and returns the value", () => {
  const account = new Account();
  const value = { admin: true };
  expect([set(account, "__proto__", value), set(account, "role", 2)]).toEqual([value, 2]);
  expect(Object.getPrototypeOf(account)).toBe(Account.prototype);
  expect(keys(account)).toEqual(["id", "__proto__", "role"]);
  expect(get(account, "__proto__")).toBe(value);
});

test("set runs an own setter, and throws when the write is refused", () => {
  const setter = jest.fn();
  set(Object.defineProperty({}, "a", { set: setter }), "a", 3);
  expect(setter.mock.calls).toEqual([[3]]);
  for (const name of ["a", "b", "toString"]) {
    expect(() => set(Object.freeze({ a: 1 }), name, 2)).toThrow(TypeError);
  }
});

test("a key is coerced once", () => {
  const answers = ["a", "toString"];
  expect(get({ a: 1 }, { toString: () => answers.shift() })).toBe(1);
  expect(answers).toEqual(["toString"]);
});
