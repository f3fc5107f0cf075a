// Small programs on popular libraries. Each is written to a file of its own, and prints its result.

/** These also run in a browser. */
const ANYWHERE = {
  immer() {
    return [require("immer"), require("immer-10")].map(({ produce }) => {
      const seen = [];
      const next = produce({ a: {}, list: [1] }, (draft) => {
        // eslint-disable-next-line no-prototype-builtins
        seen.push(draft.hasOwnProperty("a"), `${draft.a}`, draft.a.constructor === Object);
        seen.push(draft.list.constructor === Array, "toString" in draft);
        draft.list.push(2);
      });
      return [seen, next];
    });
  },
  mobx() {
    return [require("mobx"), require("mobx-6")].map(
      ({ autorun, configure, get, observable, runInAction, toJS }) => {
        configure({ isolateGlobalState: true });
        const state = observable({ a: 1, nested: {} });
        const seen = [];
        autorun(() => seen.push(state.a, state.nested.constructor === Object));
        runInAction(() => state.a++);
        // eslint-disable-next-line no-prototype-builtins
        return [state.hasOwnProperty("a"), String(state), get(state, "a"), seen, toJS(state)];
      },
    );
  },
  mutative() {
    const seen = [];
    const next = require("mutative").create({ a: {}, list: [1] }, (draft) => {
      seen.push(draft.a.constructor === Object, draft.list.constructor === Array, `${draft.a}`);
      draft.list.push(2);
    });
    return [seen, next];
  },
  vue() {
    const { computed, reactive } = require("vue");
    const state = reactive({ counts: {} });
    const total = computed(() => Object.values(state.counts).reduce((a, b) => a + b, 0));
    const before = total.value;
    state.counts.tea = 2;
    return [before, total.value, state.constructor === Object, String(state.counts)];
  },
  valtio() {
    const { proxy, snapshot } = require("valtio/vanilla");
    const state = proxy({ list: [{ done: false }] });
    state.list[0].done = true;
    return [snapshot(state), state.list.constructor === Array, state.constructor === Object];
  },
  eve() {
    const eve = require("eve");
    const calls = [];
    eve.on("a.b", () => calls.push("b"));
    eve("a.b");
    eve.off("a.*");
    eve("a.b");
    return calls;
  },
  lodash() {
    const _ = require("lodash");
    class Point {
      x = 1;
    }
    const options = Object.create({ theme: "dark" });
    return [
      _.cloneDeep(new Point()) instanceof Point,
      _.keysIn(options),
      _.invoke({}, "toString"),
      _.merge({ a: [1] }, { a: [2, 3] }),
      _.template("<%= name %>")({ name: "tea" }),
      _.groupBy([1.2, 1.5, 2], Math.floor),
    ];
  },
  ramda() {
    const R = require("ramda");
    const lens = R.lensPath(["a", "b"]);
    return [
      R.over(lens, R.inc, { a: { b: 1 } }),
      R.invoker(0, "toString")({}),
      R.keysIn(Object.create({ x: 1 })),
    ];
  },
  moment() {
    const moment = require("moment");
    return [
      moment.utc("2020-01-31").add(1, "month").format("LL"),
      moment.duration(90, "m").humanize(),
    ];
  },
  dayjs() {
    const dayjs = require("dayjs");
    dayjs.extend(require("dayjs/plugin/utc"));
    return dayjs.utc("2020-01-31").add(1, "month").format("D MMMM YYYY");
  },
  zod() {
    const { z } = require("zod");
    const user = z.object({ name: z.string(), tags: z.record(z.string(), z.number()) });
    return [
      user.parse({ name: "a", tags: { x: 1 } }),
      user.safeParse({ name: 1 }).error.issues.length,
    ];
  },
  rxjs() {
    const { filter, map, of, toArray } = require("rxjs");
    const odd = of(1, 2, 3).pipe(
      filter((n) => n % 2),
      map(String),
      toArray(),
    );
    return new Promise((resolve) => odd.subscribe(resolve));
  },
  redux() {
    const { combineReducers, legacy_createStore: createStore } = require("redux");
    const store = createStore(
      combineReducers({ count: (n = 0, { type }) => n + (type === "add") }),
    );
    store.dispatch({ type: "add" });
    return store.getState();
  },
  immutable() {
    const { fromJS, Record } = require("immutable");
    return [fromJS({ a: { b: [1] } }).setIn(["a", "b", 1], 2), String(Record({ x: 1 })({ x: 2 }))];
  },
  "markdown-it"() {
    const exported = require("markdown-it");
    return new (exported.default ?? exported)({ linkify: true }).render("# A\n\n*b* &amp; [c](/d)");
  },
};

const IN_NODE = {
  sinon() {
    const sinon = require("sinon");
    const subject = {};
    const stub = sinon.stub(subject, "toString").returns("stubbed");
    const clock = sinon.useFakeTimers(1000);
    const seen = [
      `${subject}`,
      stub.callCount,
      Date.now(),
      sinon.match({ a: 1 }).test({ a: 1, b: 2 }),
    ];
    clock.restore();
    stub.restore();
    return [seen, `${subject}`];
  },
  async chai() {
    const { expect, should } = await import("chai");
    should();
    ({ a: [1] }).should.deep.equal({ a: [1] });
    expect({}).to.have.property("toString");
    try {
      return expect({ a: 1 }).to.deep.equal({ a: 2 });
    } catch (error) {
      return error.message;
    }
  },
  async express() {
    const [express, axios] = [require("express"), require("axios")];
    const app = express().set("query parser", "extended").use(express.json());
    app.post("/:name", ({ params, query, body }, response) =>
      response.json({ params, query, body }),
    );
    const server = await new Promise((resolve) => {
      const started = app.listen(0, "127.0.0.1", () => resolve(started));
    });
    const url = `http://127.0.0.1:${server.address().port}/tea?a[b]=1`;
    const { data } = await axios.post(url, { cups: 2 }, { proxy: false });
    server.close();
    return data;
  },
  react() {
    const { createElement: h, useState } = require("react");
    const Item = ({ label }) => h("li", { style: { marginTop: 1 } }, label, useState(1)[0]);
    return require("react-dom/server").renderToString(h("ul", null, h(Item, { label: "tea" })));
  },
  ajv() {
    const validate = new (require("ajv"))().compile({
      type: "object",
      properties: { a: { $ref: "#/definitions/a" } },
      definitions: { a: { type: "number" } },
    });
    return [validate({ a: 1 }), validate({ a: "x" }), validate.errors];
  },
  handlebars() {
    const source = "{{#each this}}{{@key}}={{this}} {{/each}}";
    return require("handlebars").compile(source)({ a: 1, b: "<" });
  },
  ejs() {
    const exported = require("ejs");
    return (exported.default ?? exported).render("<% for (const n of list) { %><%= n %>,<% } %>", {
      list: [1, "<"],
    });
  },
  "js-yaml"() {
    const { dump, load } = require("js-yaml");
    return dump(load("a: &x [1, 2]\nb: *x\ntoString: text"));
  },
  commander() {
    const { Command } = require("commander");
    return new Command()
      .option("-n, --name <name>")
      .parse(["--name", "tea"], { from: "user" })
      .opts();
  },
  async yargs() {
    const { default: yargs } = await import("yargs");
    const { size, cup } = yargs(["--size", "2", "--cup.colour", "red"]).parse();
    return [size, cup];
  },
  bluebird() {
    const Bluebird = require("bluebird");
    const api = Bluebird.promisifyAll({ double: (n, done) => done(null, n * 2) });
    return Bluebird.map([1, 2], (n) => api.doubleAsync(n)).call("toString");
  },
  async graphql() {
    const { buildSchema, graphql } = require("graphql");
    const schema = buildSchema("type Query { greet(name: String): String }");
    return graphql({
      schema,
      source: '{ greet(name: "tea") }',
      rootValue: { greet: ({ name }) => name },
    });
  },
  "core-js"() {
    require("core-js/stable");
    return [
      Object.groupBy([1, 2, 3], (n) => n % 2),
      [...new Set([1]).union(new Set([2]))],
      structuredClone({ a: [1] }),
    ];
  },
  "date-fns"() {
    const { addMonths, format } = require("date-fns");
    return format(addMonths(new Date(2020, 0, 31), 1), "d MMMM yyyy");
  },
  async fflate() {
    const { gunzip, gzip, strFromU8, strToU8, unzipSync, zip } = require("fflate");
    const inWorker = (run, input) =>
      new Promise((resolve, reject) => {
        run(input, (error, output) => (error ? reject(error) : resolve(output)));
      });
    const text = strToU8("tea ".repeat(50_000));
    const unpacked = await inWorker(gunzip, await inWorker(gzip, text));
    const files = unzipSync(await inWorker(zip, { "a.txt": text }));
    return [strFromU8(unpacked).length, files["a.txt"].length];
  },
  semver() {
    return require("semver").maxSatisfying(["1.2.3", "1.9.0", "2.0.0"], "^1.2");
  },
};

/** The text of a program. It ends by printing the result of `method` as JSON. */
function asProgram(method) {
  const run = `Object.values({ ${method} })[0]`;
  return `Promise.resolve(${run}()).then((result) => console.log(JSON.stringify(result)));\n`;
}

const asFiles = (methods) =>
  Object.fromEntries(
    Object.entries(methods).map(([name, method]) => [`${name}.js`, asProgram(method)]),
  );

module.exports = { PROGRAMS: asFiles({ ...ANYWHERE, ...IN_NODE }), IN_BROWSER: asFiles(ANYWHERE) };
