// The size of what `helpers: "import"` can take from ownkey/runtime in enforce mode.
const { parseSync } = require("@babel/core");
const { CHOICES } = require("../../dist/core/src");
const { twins } = require("../../test/support/twins");
const { gzippedBytes } = require("./gzip");

const READS = "export default (o, k) => [o[k], o[k]()];";

const EVERY_FORM = `
  export function* everyForm(o, k, v) {
    for (const key in o) v(key, o[key]);
    for (v.key in v()) yield;
    v(o[k], o?.[k], o?.p[k], v()[v()], k in o, v() in v(), delete o[k]);
    v(o[k](), o?.[k](), o[k]?.(), v()[v()](), new o[k](), o[k]\`\`);
    o[k] = v; v()[v()] = v(); o[k] = yield;
    o[k] += v; o[k]++; --o[k]; o[k] ??= v; o[k] ||= v; o[k] &&= v; v()[v()] += v();
    const { [k]: a, p: { [k]: b = 1 }, ...rest } = o, [{ [k]: c }] = o;
    ({ [k]: v, p: o[k], ...o[k] } = o); [o[k], o[k] = 1, ...o[k]] = v;
    for (o[k] of v); for (o[k] in v); for (const { [k]: d } of v) v(d);
    try { v(({ [k]: e }, f = o[k]) => e + f); } catch ({ [k]: g }) { v(g); }
    return class { field = o[k]; static list = [a, b, c, rest]; };
  }`;

const EVERY_POLICY = CHOICES.loops.flatMap((loops) =>
  CHOICES.lookups.flatMap((lookups) => CHOICES.order.map((order) => ({ loops, lookups, order }))),
);

/** Returns { reads, defaults, all }, each { helpers, bytes }. */
async function measureRuntimeSize(twin) {
  return {
    reads: await sizeFor(READS, [{}], twin),
    defaults: await sizeFor(EVERY_FORM, [{}], twin),
    all: await sizeFor(EVERY_FORM, EVERY_POLICY, twin),
  };
}

async function sizeFor(source, policies, twin) {
  const names = new Set(policies.flatMap((policy) => importedHelpers(source, policy, twin)));
  if (names.size === 0) throw new Error(`The ${twin} twin imported nothing from ownkey/runtime.`);
  const bytes = await gzippedBytes(`export { ${[...names].join(", ")} } from "ownkey/runtime";`);
  return { helpers: names.size, bytes };
}

function importedHelpers(source, policy, twin) {
  const options = { ...policy, helpers: "import" };
  const code = twins[twin](source, { filename: "forms.mjs", options });
  return parseSync(code, { babelrc: false, configFile: false })
    .program.body.filter((statement) => statement.source?.value === "ownkey/runtime")
    .flatMap(({ specifiers }) => specifiers.map(({ imported }) => imported.name));
}

module.exports = { measureRuntimeSize };
