// Reshapes API data with pipelines, lenses and immutable updates.
const { orders } = require("./data");

function prepare(R) {
  const all = orders(200);
  const cost = (item) => item.price * item.quantity;
  const total = R.pipe(R.prop("items"), R.map(cost), R.sum);
  const city = R.lensPath(["customer", "address", "city"]);
  const defaults = { note: "", customer: { address: { country: "unknown" } } };

  return () =>
    R.applySpec({
      unchanged: (list) => R.equals(R.clone(R.take(50, list)), R.take(50, list)),
      revenue: R.pipe(R.groupBy(R.view(city)), R.map(R.pipe(R.map(total), R.sum))),
      statuses: R.countBy(R.prop("status")),
      index: R.pipe(R.indexBy(R.prop("id")), R.keys),
      largest: R.pipe(R.sortBy(total), R.takeLast(10), R.pluck("id")),
      products: R.pipe(R.chain(R.prop("items")), R.pluck("product"), R.uniq),
      express: R.pipe(R.filter(R.whereEq({ express: true })), R.map(R.pick(["id", "status"]))),
      updated: R.map(
        R.pipe(
          R.omit(["items"]),
          R.mergeDeepRight(defaults),
          R.over(city, R.toUpper),
          R.evolve({ status: R.toUpper }),
          R.assoc("seen", true),
        ),
      ),
    })(all);
}

module.exports = { prepare, warmUpRuns: 100, runsPerTurn: 2 };
