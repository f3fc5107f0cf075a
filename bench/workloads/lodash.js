// Reshapes API data with the most used collection and object functions.
const { orders } = require("./data");

function prepare(_) {
  const all = orders(200);
  const defaults = { status: "open", note: "", customer: { address: { country: "unknown" } } };
  const total = (order) => _.sumBy(order.items, (item) => item.price * item.quantity);

  return () => {
    const copies = _.cloneDeep(all);
    const byCity = _.groupBy(all, "customer.address.city");
    return {
      unchanged: _.isEqual(copies, all),
      revenue: _.mapValues(byCity, (group) => _.sumBy(group, total)),
      statuses: _.countBy(all, "status"),
      index: _.keys(_.keyBy(all, "id")),
      largest: _.map(_.take(_.orderBy(all, [total, "id"], ["desc", "asc"]), 10), "id"),
      products: _.uniq(_.map(_.flatMap(all, "items"), "product")),
      express: _.filter(all, { express: true }).map((order) => _.pick(order, ["id", "status"])),
      zips: _.map(all, (order) => _.get(order, "customer.address.zip")),
      filled: _.map(_.take(copies, 100), (order) => _.merge({}, defaults, _.omit(order, "items"))),
    };
  };
}

module.exports = { prepare, warmUpRuns: 100, runsPerTurn: 2 };
