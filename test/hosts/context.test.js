// What the fixtures cannot hold: the text of errors, and types, which their outputs no longer have.
const vm = require("node:vm");
const { twins } = require("../support/twins");

describe.each(Object.entries(twins))("[%s]", (_, twin) => {
  test.each([
    ["handlers[name]()", "_$handlers[name] is not a function"],
    ["app.handlers[name]()", "_$handlers[name] is not a function"],
    ["handlers?.[name]()", "_$handlers?.[name] is not a function"],
    ["new handlers[name]()", "_$handlers[name] is not a constructor"],
    ["counts[name].push(1)", "_$counts[name].push is not a function"],
  ])("an error in %s names the object", (call, message) => {
    const code = twin(`(function (handlers, app, counts, name) { ${call}; })`);
    const run = (name) => () => vm.runInNewContext(code)({}, { handlers: {} }, { [name]: 1 }, name);
    expect(run("missing")).toThrow(message);
    expect(run("constructor")).toThrow(message);
  });

  const TRAP = "get(target: any, key: any) { return target[key]; }";

  test.each([
    `export const handler: ProxyHandler<object> = { ${TRAP} };`,
    `export default { ${TRAP} } satisfies ProxyHandler<object>;`,
    `export const handler = { ${TRAP} } as ProxyHandler<object>;`,
    `export class Handler<T extends { a: () => 1 }> implements Other, ProxyHandler<T> { ${TRAP} }`,
    `export function make(): ProxyHandler<object> { return { ${TRAP} }; }`,
    `export const make = <T,>(a: T): ProxyHandler<object> => ({ ${TRAP} });`,
  ])("a type makes a handler of %s", (source) => {
    expect(twin(source, { filename: "a.ts" })).not.toContain("_ownkey_");
    expect(twin(source.replace("ProxyHandler", "Store"), { filename: "a.ts" })).toContain(
      "_ownkey_at(",
    );
  });

  test("a function that only takes a handler returns none", () => {
    const source = `export function wrap(given: ProxyHandler<object>) { return { ${TRAP} }; }`;
    expect(twin(source, { filename: "a.ts" })).toContain("_ownkey_at(");
  });
});
