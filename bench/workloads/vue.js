// Mounts a table of components over reactive state, then edits, filters, sorts and unmounts it.
const { testbedRequire } = require("../../test/support/testbed");
const { orders } = require("./data");
const { createElement, nodeOperations, toText } = require("./vue-nodes");

const ROW = `
  <tr :class="{ selected, express: order.express }" @click="$emit('select', order.id)">
    <td>{{ order.id }}</td>
    <td :title="order.customer.address.city">{{ order.customer.name }}</td>
    <td><span v-for="item in order.items">{{ item.quantity }} {{ item.product }}</span></td>
    <td v-if="order.note">{{ order.note }}</td>
    <td :data-status="order.status">{{ total }}</td>
  </tr>`;

const TABLE = `
  <ul><li v-for="(count, status) in counts" :key="status">{{ status }}: {{ count }}</li></ul>
  <table>
    <Row v-for="order in shown" :key="order.id" :order="order"
      :selected="order.id === state.selected" @select="state.selected = $event" />
  </table>`;

function prepare(Vue) {
  const { computed, nextTick, reactive } = Vue;
  const { createApp } = Vue.createRenderer(nodeOperations);
  const json = JSON.stringify(orders(60));

  const Row = {
    props: { order: Object, selected: Boolean },
    emits: ["select"],
    render: compileTemplate(ROW, Vue),
    setup: (props) => ({
      total: computed(() => props.order.items.reduce((sum, i) => sum + i.price * i.quantity, 0)),
    }),
  };
  const Table = {
    props: ["state"],
    components: { Row },
    render: compileTemplate(TABLE, Vue),
    setup: ({ state }) => ({
      shown: computed(() => state.orders.filter(({ status }) => status !== state.hidden)),
      counts: computed(() => countStatuses(state.orders)),
    }),
  };

  return async () => {
    const state = reactive({ orders: JSON.parse(json), selected: "", hidden: "" });
    const root = createElement("main");
    const app = createApp(Table, { state });
    app.mount(root);
    for (const edit of EDITS) {
      edit(state);
      await nextTick();
    }
    const page = toText(root);
    app.unmount();
    return page;
  };
}

const EDITS = [
  (state) => (state.selected = state.orders[7].id),
  (state) => state.orders.forEach((order, index) => index % 3 === 0 && order.items[0].quantity++),
  (state) => (state.hidden = "returned"),
  (state) => state.orders.sort((a, b) => a.customer.address.zip - b.customer.address.zip),
  (state) => state.orders.slice(0, 10).forEach((order) => (order.status = "shipped")),
  (state) => state.orders.splice(20, 5),
];

function countStatuses(list) {
  const counts = {};
  for (const { status } of list) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}

/** Applications compile their templates at build time, so the compiler is not measured. */
function compileTemplate(template, Vue) {
  const { compile } = testbedRequire("@vue/compiler-dom");
  const { code } = compile(template, { prefixIdentifiers: true, hoistStatic: true });
  return new Function("Vue", code)(Vue);
}

module.exports = { prepare, warmUpRuns: 100, runsPerTurn: 1 };
