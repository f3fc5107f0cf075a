// A React component for each guarded form, kind of operand, and place in a component.
const { PROPS } = require("./components");

/** Each is the value `v`. Words in capitals are props. K may be an inherited key, and J never is. */
const EXPRESSIONS = [
  "ITEMS[K]",
  "TREE[J][K]",
  "ITEMS[NAMES[J]]",
  "ITEMS[K] ? ITEMS[J] : (ITEMS[K] ?? 0)",
  "ACTIONS[J](K)",
  "ITEMS[J].toUpperCase()",
  "new (KINDS[J])(K)",
  "ITEMS?.[K]",
  "TREE?.a[K]",
  "TREE?.[J]?.[K]?.length",
  "MISSING?.[J][K]",
  "ACTIONS[J]?.(K)",
  "ACTIONS?.[J](K)",
  "LOAD?.()[K]",
  "K in ITEMS",
  "ITEMS.hasOwnProperty(K)",
  "TREE?.a.hasOwnProperty(K)",
  "Object.assign({}, ITEMS, TREE[J])",
];

/** Each declares `v`. */
const STATEMENTS = [
  "const v = {}; v[K] = ITEMS[J];",
  "const v = { a: {}, b: {} }; v[J][K] = 1;",
  "const v = {}; v[K] = (v[K] || 0) + 1;",
  "const v = { a: 1, b: 2 }; v[J] += 1;",
  "const v = { a: 1, b: 2 }; v[J]++;",
  "const v = {}; v[K] ??= J;",
  "const v = { a: [], b: [] }; v[J].push(K);",
  "const v = { a: { a: 1 }, b: { b: 2 } }; delete v[J][K];",
  "const v = {}; [v[K]] = [J];",
  "const { [K]: v } = ITEMS;",
  "const { a, [K]: b, ...c } = ITEMS; const v = [a, b, c];",
  "const { z: v = COLOURS[K] } = NAMES;",
  "let v = 0; switch (ITEMS[J]) { case COLOURS[K]: v = 1; }",
  "const v = []; for (const key in ITEMS) v.push(key, ITEMS[key]);",
  "const v = []; for (let a in TREE) for (let b in TREE[a]) v.push(a + b + K);",
  "const v = []; for (const key in LOAD()) v.push(() => key + K);",
  "const v = {}; for (const key of [K, J]) v[key] = NAMES[key];",
];

const PROP = /\b(ACTIONS|ITEMS|J|K|KINDS|LOAD|MISSING|NAMES|TREE)\b/g;

/** Each gives the parameter, and spells a prop. */
const OPERANDS = {
  variables: { parameter: (names) => `{ ${names} }`, spell: (name) => name },
  properties: { parameter: () => "p", spell: (name) => `p.${name}` },
  calls: { parameter: () => "p", spell: (name) => `same(p.${name})` },
};

const component = (body) => (name, parameter, code, props) =>
  `function ${name}(${parameter}) { ${body(code, props)} }`;

/** Each declares the function `name`, which React Compiler may take, and `Show` gets the value. */
const PLACES = {
  body: component((code) => `${code} return <Show value={v} />;`),
  callback: component((code) => `return <Show value={() => { ${code} return v; }} />;`),
  effect: component((code) => `useEffect(() => { ${code} report(v); }); return <Show />;`),
  hook: (name, parameter, code) => `
    function use${name}(${parameter}) { useState(); ${code} return [v]; }
    function ${name}(p) { return <Show value={use${name}(p)} />; }
    ${name}.subject = use${name};`,
  "component without JSX": component(
    (code) => `useState(); ${code} return createElement(Show, { value: v });`,
  ),
  try: component(
    (code) => `let w; try { ${code} w = v; } catch { w = 0; } return <Show value={w} />;`,
  ),
  branch: component((code) => `if (!same(1)) return null; { ${code} return <Show value={v} />; }`),
  "list's item": component(
    (code) => `return [0].map((n) => { ${code} return <Show key={n} value={v} />; });`,
  ),
  "function called at once": component(
    (code) => `return <Show value={(() => { ${code} return v; })()} />;`,
  ),
  "inner function": component(
    (code) => `function read() { ${code} return v; } return <Show value={read} />;`,
  ),
  method: component((code) => `return <Show value={{ toJSON() { ${code} return v; } }} />;`),
  "callback with try": component(
    (code) => `return <Show value={() => { try { ${code} return v; } catch { return 0; } }} />;`,
  ),
  "async callback": component(
    (code) => `return <Show value={async () => { ${code} report(v); await v; }} />;`,
  ),
  useMemo: component(
    (code, props) =>
      `const w = useMemo(() => { ${code} return [v]; }, [${props}]); return <Show value={w} />;`,
  ),
  useCallback: component(
    (code, props) =>
      `const w = useCallback(() => { ${code} return v; }, [${props}]); return <Show value={w} />;`,
  ),
};

function* casesOf(form) {
  const names = [...new Set(form.match(PROP))].map((word) => word.toLowerCase());
  for (const [operands, { parameter, spell }] of Object.entries(OPERANDS)) {
    const code = form.replace(PROP, (word) => spell(word.toLowerCase()));
    const props = names.map((name) => (operands === "variables" ? name : `p.${name}`));
    for (const [place, declare] of Object.entries(PLACES)) {
      const source = (name) => declare(name, parameter(names), code, props);
      yield { title: `${place}: ${code}`, place, operands, names, source };
    }
  }
}

const CASES = [...EXPRESSIONS.map((form) => `const v = ${form};`), ...STATEMENTS].flatMap(
  (form) => [...casesOf(form)],
);

/**
 * An app that prints, for each title, { isMemoised, pages, wasted }. `wasted` lists the renders
 * at which `Show` got a new element, though no prop that the form uses had changed.
 */
const appOf = (cases) => ({
  "subjects.jsx": `
    import { createElement, useCallback, useEffect, useMemo, useState } from "react";
    import { report, same, Show } from "./tools.jsx";
    const COLOURS = { a: "red", b: "blue" };
    ${cases.map(({ source }, index) => source(`Subject${index}`)).join("\n")}
    export default [${cases.map((_, index) => `Subject${index}`)}];`,
  "tools.jsx": `
    // ownkey-file: off
    export const seen = {};
    export const same = (value) => value;
    const called = (_, value) => (typeof value !== "function" || value === Object ? value : value());
    export const text = (value) => JSON.stringify(value, called) ?? typeof value;
    export function report(value) { seen.report = text(value); }
    export function Show({ value }) { "use no memo"; seen.shows++; return text(value); }`,
  "main.jsx": `
    // ownkey-file: off
    import { createElement } from "react";
    import { flushSync } from "react-dom";
    import { createRoot } from "react-dom/client";
    import subjects from "./subjects.jsx";
    import { seen } from "./tools.jsx";
    const kinds = { a: Array, b: String };
    const cases = ${JSON.stringify(cases.map(({ title, names }) => ({ title, names })))};
    const results = subjects.map((type, index) => {
      const { title, names } = cases[index];
      const host = document.createElement("div");
      const root = createRoot(host, { onUncaughtError: (error) => (host.title = error.name) });
      const wasted = [];
      seen.report = "";
      const pages = (${PROPS})().map((props, turn, all) => {
        seen.shows = 0;
        flushSync(() => root.render(createElement(type, { ...props, kinds })));
        if (seen.shows > 0 && names.every((name) => props[name] === all[turn - 1]?.[name])) wasted.push(turn);
        return host.title + host.textContent + seen.report;
      });
      // It starts by asking React for a cache of some size.
      const isMemoised = /c\\)?\\(\\d+\\)/.test(type.subject ?? type);
      return [title, { isMemoised, pages, wasted }];
    });
    console.log(JSON.stringify(Object.fromEntries(results)));`,
});

module.exports = { CASES, appOf };
