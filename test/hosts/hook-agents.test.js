// The hook beside monitoring agents, in either order: the code is guarded, and the agent still traces it.
// With ALL_AGENTS=1 each runs on every Node that it supports, is guarded itself, and must give the spans
// that it gives alone. That takes minutes.
const { once } = require("node:events");
const { createServer } = require("node:http");
const { Project } = require("../support/project");
const { PROBE, GUARDED, dependencies } = require("../support/sources");
const { nodeBinary } = require("../support/testbed");

const { ALL_AGENTS } = process.env;
const HOOK = ["--import", "ownkey/register"];

/** Each starts its agent, and puts the names of finished spans into `spans`. None sends anything away. */
const AGENTS = {
  OpenTelemetry: {
    majors: ALL_AGENTS ? [22, 24, 26] : [22, 26],
    span: "request handler",
    setup: `
      import { register } from "node:module";
      import { registerInstrumentations } from "@opentelemetry/instrumentation";
      import { ExpressInstrumentation } from "@opentelemetry/instrumentation-express";
      import { NodeTracerProvider } from "@opentelemetry/sdk-trace-node";
      import { trace } from "@opentelemetry/api";
      register("@opentelemetry/instrumentation/hook.mjs", import.meta.url);
      const processor = { onStart() {}, onEnd: ({ name }) => spans.push(name) };
      new NodeTracerProvider({ spanProcessors: [processor] }).register();
      registerInstrumentations({ instrumentations: [new ExpressInstrumentation()] });
      globalThis.traced = (run) => trace.getTracer("app").startActiveSpan("request", run);`,
  },
  Sentry: {
    majors: ALL_AGENTS ? [20, 22, 24, 26] : [20, 24],
    span: "/:name",
    setup: `
      import * as Sentry from "@sentry/node";
      const transport = () => ({ send: async () => ({}), flush: async () => true });
      Sentry.init({ dsn: process.env.MOCK.replace("//", "//key@") + "/1", transport, spotlight: false, tracesSampleRate: 1 })
        .on("spanEnd", (span) => spans.push(Sentry.spanToJSON(span).name));`,
  },
  "dd-trace": {
    majors: ALL_AGENTS ? [22, 24, 26] : [24],
    span: "router.middleware",
    setup: `
      import { subscribe } from "node:diagnostics_channel";
      import "dd-trace/initialize.mjs";
      subscribe("dd-trace:span:finish", (span) => spans.push(span.context()._name));`,
  },
};

// An agent that comes first loads some of what "*" selects.
const MAIN = `
  ${ALL_AGENTS ? "" : 'import "ownkey/assert";'}
  import { once } from "node:events";
  import { get } from "node:http";
  import express from "express";
  import script from "old";
  import modern from "@new/one";
  import { named } from "./named.cjs";

  const app = express().get("/:name", (request, response) => response.end());
  const { traced = (run) => run() } = globalThis;
  const server = (await import("node:http")).createServer((...args) => traced(() => app(...args)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const [response] = await once(get({ host: "127.0.0.1", port: server.address().port, path: "/a", agent: false }), "response");
  await once(response.resume(), "end");
  await once(server.close(), "close");
  const inExpress = String(express.application.set).includes("_ownkey") ? "${GUARDED}" : "unguarded";
  console.log(JSON.stringify({ probes: [${PROBE}, script, modern, named, inExpress], spans }));`;

let project, mock, env;
beforeAll(async () => {
  const names = ["express", "dd-trace", "@sentry", "@opentelemetry"];
  project = new Project({
    ...dependencies,
    "ownkey.config.json": { packages: ALL_AGENTS ? ["*"] : ["{express,router,old,@new/one}"] },
    "spans.mjs": "globalThis.spans = [];",
    "named.cjs": `exports.named = ${PROBE};`,
    "main.mjs": MAIN,
  }).link("ownkey", ...names.map((name) => `${name}=../agents/node_modules/${name}`));
  for (const [name, { setup }] of Object.entries(AGENTS)) {
    project.write({ [`${name}.mjs`]: `import "./spans.mjs";${setup}` });
  }

  mock = createServer((request, response) => request.resume().on("end", () => response.end("{}")));
  await once(mock.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${mock.address().port}`;
  const inherited = Object.keys(process.env).filter((name) =>
    /^(DD|OTEL|SENTRY)_|_proxy$/i.test(name),
  );
  env = {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    MOCK: url,
    DD_TRACE_AGENT_URL: url,
    DD_CRASHTRACKING_ENABLED: "false",
    DD_FEATURE_FLAGS_ENABLED: "false",
    DD_INSTRUMENTATION_TELEMETRY_ENABLED: "false",
    DD_REMOTE_CONFIGURATION_ENABLED: "false",
    DD_RUNTIME_METRICS_ENABLED: "false",
    DD_TRACE_STARTUP_LOGS: "false",
  };
});
afterAll(() => mock.close());

describe.each(Object.entries(AGENTS))("%s", (name, { majors, span }) => {
  const agent = ["--import", `./${name}.mjs`];

  describe.each(majors)("on Node %i", (major) => {
    test.each([
      ["after", [...HOOK, ...agent]],
      ["before", [...agent, ...HOOK]],
    ])("%s the hook", async (_order, flags) => {
      const node = major === 20 ? process.execPath : nodeBinary(major);
      const { stdout, stderr } = await project.run(node, [...flags, "main.mjs"], { env });
      expect(stderr).not.toMatch(/ownkey:|Error|\[Sentry\]|failed to wrap/);
      const { probes, spans } = JSON.parse(stdout);
      expect(probes).toEqual(Array(5).fill(GUARDED));
      expect(spans).toContain(span);
      if (!ALL_AGENTS) return;
      const alone = await project.json([...agent, "main.mjs"], { node, env });
      expect(spans.sort()).toEqual(alone.spans.sort());
    });
  });
});
