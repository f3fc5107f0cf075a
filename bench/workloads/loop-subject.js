// The code that the `loop` workload measures. It is transformed like a library.
exports.sum = function sum(object) {
  let total = 0;
  for (const key in object) total += object[key];
  return total;
};
