// The inputs that workloads share. They are the same at every run and on every engine.
const { readFileSync } = require("node:fs");
const { testbedPath } = require("../../test/support/testbed");

const NAMES = ["Ada", "Bruno", "Chen", "Dara", "Emil", "Farah", "Goran", "Hana", "Ivo", "Jun"];
const CITIES = ["Lisbon", "Osaka", "Nairobi", "Quito", "Tallinn", "Perth", "Saint John's"];
const PRODUCTS = ["desk lamp", "notebook", "USB cable", "mug & saucer", "backpack", "kettle"];
const STATUSES = ["open", "paid", "shipped", "returned"];

/** Orders of a shop, as they would arrive from a JSON API. */
function orders(count) {
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const pick = (list) => list[below(list.length)];
  const item = () => ({ product: pick(PRODUCTS), quantity: 1 + below(4), price: 5 + below(95) });
  const order = (_, index) => ({
    id: `order-${1000 + index}`,
    status: pick(STATUSES),
    express: below(4) === 0,
    customer: { name: pick(NAMES), address: { city: pick(CITIES), zip: 10000 + below(89999) } },
    items: Array.from({ length: 1 + below(4) }, item),
    ...(below(3) === 0 && { note: `Leave it with ${pick(NAMES)}: ring twice.` }),
  });
  return JSON.parse(JSON.stringify(Array.from({ length: count }, order)));
}

const testbedText = (path) => readFileSync(testbedPath(path), "utf8");

module.exports = { orders, testbedText };
