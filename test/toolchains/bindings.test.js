// Solid and Vue turn the value of some attributes into the target of an assignment.
const { buildSync } = require("esbuild");
const { Project } = require("../support/project");
const { toolchainRequire } = require("../support/testbed");
const { routes, runApp, viteRoutes } = require("./routes");

/** The plugin is an ES module, which jest cannot require. */
function loadVueJsx() {
  const outfile = new Project().linkTools("@babel", "@vue").path("plugin.cjs");
  const entryPoints = [toolchainRequire.resolve("@vue/babel-plugin-jsx")];
  buildSync({
    entryPoints,
    outfile,
    format: "cjs",
    bundle: true,
    platform: "node",
    external: ["@babel/*", "@vue/compiler-sfc"],
  });
  return require(outfile).default;
}

const SOLID = {
  packages: ["solid-js", "vite-plugin-solid"],
  babel: toolchainRequire("babel-preset-solid"),
  vite: { imports: 'import solid from "vite-plugin-solid";', plugins: "solid()" },
};

const SOLID_APP = `
  import { createSignal } from "solid-js";
  import { createStore } from "solid-js/store";
  import { render } from "solid-js/web";
  const refs = [], named = {}, host = document.createElement("div");
  const [key, setKey] = createSignal("a"), [store, setStore] = createStore({ a: "first" });
  const Field = (props) => <textarea ref={props.ref} />;
  function App(props) {
    const { i, name } = props;
    return <p>
      <input ref={refs[i]} /><b ref={refs[props.i + 1]} /><i ref={named[name]} /><u ref={named[props.other]} />
      {["valueOf"].map((each) => <Field ref={named[each + ""]} />)}
      <span>{typeof store[key()]} {store[key()]}</span>
    </p>;
  }
  render(() => <App i={0} name="constructor" other="__proto__" />, host);
  const texts = [() => {}, () => setStore("a", "second"), () => setKey("toString")].map((step) => (step(), host.textContent.trim()));
  console.log(JSON.stringify([refs.map((e) => e.tagName), Object.entries(named).map(([k, e]) => k + " " + e.tagName), texts]));`;

const VUE = {
  packages: ["vue", "@vitejs/plugin-vue", "@vitejs/plugin-vue-jsx"],
  babel: () => ({ plugins: [loadVueJsx()] }),
  vite: {
    imports: 'import vue from "@vitejs/plugin-vue"; import jsx from "@vitejs/plugin-vue-jsx";',
    plugins: "vue(), jsx()",
  },
};

const VUE_APP = `
  import { createApp, nextTick, reactive } from "vue";
  const form = reactive({ name: "Ada" }), host = document.createElement("div"), field = { id: "__proto__" };
  const render = () => <p>
    {["name", "constructor"].map((k) => <input v-model={form[k]} />)}
    <input v-model={form[field.id]} />
    {[{ id: "valueOf" }].map((each) => <input v-model={[form[each.id], ["trim"]]} />)}
    <b>{Object.entries(form).join(" ")}</b>
  </p>;
  createApp({ render }).mount(host);
  const inputs = [...host.querySelectorAll("input")], before = inputs.map(({ value }) => value);
  inputs.forEach((input, index) => {
    input.value = "typed" + index;
    input.dispatchEvent(new Event("input"));
  });
  nextTick(() => console.log(JSON.stringify([before, host.textContent])));`;

const VUE_MACROS = {
  "table.js":
    'export const table = { a: "red", kind: String }, names = { a: "a", event: "toString" };',
  "Swatch.vue": `
    <script setup>
    import { table, names } from "./table.js";
    const K = "kind";
    const props = defineProps({
      colour: { type: table[K], default: table[names.a] },
      missing: { default: typeof table[names.event] },
      upper: { default: () => table[names.a].toUpperCase() },
    });
    defineEmits([table[names.a]]);
    defineOptions({ name: table?.[names.a] });
    const model = defineModel({ default: table[names.a] });
    </script>
    <template>{{ colour }} {{ missing }} {{ upper }} {{ model }} {{ $options.name }}</template>`,
  "Plain.vue": `
    <script setup lang="ts">
    import { table, names } from "./table.js";
    withDefaults(defineProps<{ colour?: string }>(), { colour: table[names.a] });
    </script>
    <template> {{ colour }}</template>`,
  "Picked.vue": `
    <script setup>
    import { table, names } from "./table.js";
    const { colour = table[names.a] } = defineProps(["colour"]);
    </script>
    <template> {{ colour }}</template>`,
  "main.jsx": `
    import { createApp, h } from "vue";
    import Picked from "./Picked.vue";
    import Plain from "./Plain.vue";
    import Swatch from "./Swatch.vue";
    const host = document.createElement("div");
    createApp(() => [Swatch, Plain, Picked].map((type) => h("p", [h(type)]))).mount(host);
    console.log(JSON.stringify([...host.children].map((p) => p.textContent.trim())));`,
};

describe.each(Object.entries(routes))("%s", (_, route) => {
  test("Solid assigns refs, and tracks guarded reads", async () => {
    const { printed } = await runApp(route, SOLID, { "main.jsx": SOLID_APP });
    expect(printed).toEqual([
      ["INPUT", "B"],
      ["constructor I", "__proto__ U", "valueOf TEXTAREA"],
      ["string first", "string second", "undefined"],
    ]);
  });

  test("Vue's v-model reads and writes any key", async () => {
    const { printed } = await runApp(route, VUE, { "main.jsx": VUE_APP });
    expect(printed).toEqual([
      ["Ada", "", "", ""],
      "name,typed0 constructor,typed1 __proto__,typed2 valueOf,typed3",
    ]);
  });
});

test.each(Object.entries(viteRoutes))(
  "%s: Vue's macros take guarded arguments",
  async (_, route) => {
    const { printed } = await runApp(route, VUE, VUE_MACROS);
    expect(printed).toEqual(["red undefined RED red red", "red", "red"]);
  },
);
