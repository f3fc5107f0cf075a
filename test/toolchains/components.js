// React components, each with lookups or loops of one kind. Each takes `p`, one of PROPS.
const BODIES = {
  read: "return <b>{p.items[p.k]}</b>;",
  "read by a variable": "const { items, k } = p; return <b>{items[k]}</b>;",
  "two reads": "return <b title={p.items[p.k]}>{p.items[p.j]}</b>;",
  "reads in two elements": "return <p><b>{p.items[p.k]}</b><i>{p.items[p.j]}</i></p>;",
  "a read as a key": "return <b>{p.items[p.names[p.k]]}</b>;",
  "a chain of reads": "return <b>{p.tree[p.j][p.k]}</b>;",
  "a module's table": "return <b>{COLOURS[p.k]}</b>;",
  "a template key": "return <b>{p.items[`${p.k}`]}</b>;",
  "in a condition": "return <b>{p.items[p.k] ? p.items[p.j] : p.items[p.k] ?? 'none'}</b>;",
  "in a logical test": "if (p.items[p.k] && p.items[p.j]) return <i />; return <b />;",
  "in a callback": "return <p>{[p.k, p.j].map((k) => <b key={k}>{p.items[k + '']}</b>)}</p>;",
  "in useMemo": "const v = useMemo(() => [p.items[p.k]], [p.items, p.k]); return <b>{v}</b>;",
  "in useCallback":
    "const f = useCallback(() => p.items[p.k], [p.items, p.k]); return <b>{f()}</b>;",
  "in an effect":
    "const r = useRef({}); useEffect(() => { r.current[p.k] = 1; }); return <b>{p.k}</b>;",
  "in a handler": "const r = useRef({}); return <b ref={(e) => { r.current[p.k] = e; }}>{p.k}</b>;",
  "a call in a handler": "const { actions, j } = p; return <b onClick={() => actions[j]()} />;",
  "of state": "const [s] = useState({ a: 1 }); return <b>{s[p.k]}</b>;",
  "inside try": "let v; try { v = p.items[p.k]; } catch { v = 0; } return <b>{v}</b>;",
  "a call inside try": "let v; try { v = p.actions[p.j](); } catch { v = 0; } return <b>{v}</b>;",
  "a write inside try":
    "const o = {}; try { o[p.k] = p.j; } catch { return null; } return <b>{Object.keys(o)}</b>;",
  "in inside try": "let v; try { v = p.k in p.items; } catch { v = 0; } return <b>{String(v)}</b>;",
  "a call": "return <b>{p.actions[p.j](p.k)}</b>;",
  "a method of the result": "return <b>{p.items[p.j].toUpperCase()}</b>;",
  "a component from a table": "const Tag = TAGS[p.j]; return <Tag>{p.k}</Tag>;",
  "an optional read": "return <b>{p.items?.[p.k]}</b>;",
  "an optional read by a variable":
    "const { k } = p; return <b>{p.missing?.[k]}{p.items?.[k]}</b>;",
  "a long optional chain": "return <b>{p?.tree[p.j]?.[p.k]?.length}</b>;",
  "an optional key": "return <b>{p.items?.[p?.k] ?? p.items[p?.j]}</b>;",
  "an optional chain as a test": "return <b>{p.items?.[p.k] ? 1 : p.tree?.[p.j]?.[p.k] || 2}</b>;",
  "an optional call": "return <b>{p.actions[p.k]?.()}{p.actions?.[p.j](1)}</b>;",
  "a lookup after an optional call": "return <b>{p.load?.()[p.k]}</b>;",
  in: "return <b>{String(p.k in p.items)}</b>;",
  "a table that is changed in place": "return <b>{p.cache[p.j]}{String(p.j in p.cache)}</b>;",
  "a write": "const o = {}; o[p.k] = p.j; return <b>{Object.keys(o)}</b>;",
  "a count":
    "const n = {}; for (const k of [p.k, p.j]) n[k] = (n[k] || 0) + 1; return <b>{JSON.stringify(n)}</b>;",
  "+=": "const n = { a: 1, b: 1 }; n[p.j] += 1; return <b>{n.a}{n.b}</b>;",
  "++": "const n = { a: 1, b: 1 }; n[p.j]++; return <b>{n.a}{n.b}</b>;",
  "for...in": "const out = []; for (const k in p.items) out.push(p.items[k]); return <b>{out}</b>;",
  "for...in with let":
    "const { items } = p, out = []; for (let k in items) { out.push(k); } return <b>{out}</b>;",
  "for...in over a call":
    "for (const k in p.load()) if (k === p.k) return <b>{k}</b>; return <i />;",
  "a chain in a callback": "return <b>{[p].map((q) => q.tree?.[q.j]?.[q.k])}</b>;",
  "in a function that is called at once": "const v = (() => p.items[p.k])(); return <b>{v}</b>;",
  "an optional hasOwnProperty": "return <b>{String(p.items?.hasOwnProperty(p.k))}</b>;",
  "nested for...in":
    "const out = []; for (const a in p.tree) for (const b in p.tree[a]) out.push(a + b); return <b>{out}</b>;",
  "for...in that returns":
    "for (const k in p.items) if (k === p.k) return <b>{k}</b>; return <i />;",
  "for...in that filters":
    "const out = []; for (const k in p.items) if (p.items.hasOwnProperty(k)) out.push(k); return <b>{out}</b>;",
  "for...in in useMemo":
    "const v = useMemo(() => { const o = {}; for (const k in p.items) o[k] = 1; return o; }, [p.items]); return <b>{Object.keys(v)}</b>;",
  "a loop's test":
    "let n = 0; for (let k = p.k; p.names[k] && n < 3; k = p.names[k]) n += 1; return <b>{n}</b>;",
  "Object.assign": "const o = Object.assign({}, p.items, p.names); return <b>{Object.keys(o)}</b>;",
  "a default": "const { k, colour = COLOURS[k] } = p; return <b>{colour}</b>;",
  "a property of a default": "const { j, size = SIZES[j].width } = p; return <b>{size}</b>;",
  "a default with a long key": "const { colour = COLOURS[p.k] } = p; return <b>{colour}</b>;",
  "a case": "switch (p.items[p.j]) { case COLOURS[FIRST]: return <i />; default: return <b />; }",
  "a worklet":
    "const style = useAnimatedStyle(() => ({ color: p.items[p.k] })); return <b>{style.color}</b>;",
};

const moduleFor = (body) => `
  import { useCallback, useEffect, useMemo, useRef, useState } from "react";
  export let FIRST = String("a");
  const COLOURS = { a: "red", b: "blue" }, TAGS = { a: "i", b: "u" };
  const SIZES = { a: { width: 1 }, b: { width: 2 } };
  const useAnimatedStyle = (make) => make();
  export default function Subject(p) { ${body} }`;

const COMPONENTS = {
  ...Object.fromEntries(Object.entries(BODIES).map(([name, body]) => [name, moduleFor(body)])),
  "an arrow": "const Subject = (p) => <b>{p.items[p.k]}</b>; export default Subject;",
  "made by a factory": `
    import { memo } from "react";
    const make = () => memo((p) => <b>{p.items[p.k]}</b>).type;
    export default make();`,
  "a hook": `
    import { useState } from "react";
    function useItem(p) { const [first] = useState(p.k); return [p.items[p.k], p.items[first]]; }
    export default function Subject(p) { return <b>{useItem(p)}</b>; }`,
  "a parameter's default": `
    const COLOURS = { a: "red", b: "blue" };
    export default function Subject({ k, colour = COLOURS[k] }) { return <b>{colour}</b>; }`,
};

/** In the order of rendering. One thing changes at a time, so that a stale cache shows. It runs as text. */
function PROPS() {
  const cache = {};
  const shared = {
    items: { a: "red", b: "blue" },
    names: { a: "b", b: "a" },
    tree: { a: { a: "aa", b: "ab" }, b: { a: "ba", b: "bb" } },
    actions: { a: (x) => `A${x}`, b: (x) => `B${x}` },
    load: () => shared.items,
    cache,
  };
  const inheriting = Object.assign(Object.create({ z: "z" }), { a: "green", b: "grey" });
  return [
    { ...shared, k: "a", j: "a" },
    { ...shared, k: "b", j: "a" },
    { ...shared, k: "b", j: "b" },
    { ...shared, k: "constructor", j: "b" },
    { ...shared, k: "a", j: "b", items: inheriting },
    { ...shared, k: "a", j: "b", items: inheriting, change: () => (cache.b = "filled") },
  ];
}

const NAMES = Object.keys(COMPONENTS);

/** The components, and all.jsx, whose `renderAll()` gives each one's pages and names the memoised ones. */
const FILES = {
  ...Object.fromEntries(NAMES.map((name, index) => [`c${index}.jsx`, COMPONENTS[name]])),
  "all.jsx": `
    // ownkey-file: off
    import { createElement } from "react";
    import { flushSync } from "react-dom";
    import { createRoot } from "react-dom/client";
    ${NAMES.map((_, index) => `import C${index} from "./c${index}.jsx";`).join("\n")}
    export function renderAll() {
      const pages = {}, memoised = [];
      for (const [name, type] of [${NAMES.map((name, index) => `[${JSON.stringify(name)}, C${index}]`)}]) {
        const host = document.createElement("div");
        const root = createRoot(host, { onUncaughtError: (error) => (host.title = error.name) });
        pages[name] = (${PROPS})().map((props) => {
          props.change?.();
          flushSync(() => root.render(createElement(type, props)));
          return host.title + host.innerHTML;
        });
        // It starts by asking React for a cache of some size.
        if (/c\\)?\\(\\d+\\)/.test(type)) memoised.push(name);
      }
      return { pages, memoised };
    }`,
};

module.exports = { FILES, NAMES, PROPS };
