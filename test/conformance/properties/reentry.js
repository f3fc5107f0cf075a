// Upsets any temporary that two sites or two calls share. This function runs as text in the
// program's realm.
//
// At every step that the program logs, its functions are called again, silently. A silent run logs
// nothing and is given only a dummy, so it can start where only a guard asks, as in a Proxy's trap.
function reentry(record) {
  const { apply } = Reflect;
  const entered = [];
  let fuel = 200;
  /** Stands for every object, key and function, and is there only during a silent run. */
  let dummy;

  function createDummy() {
    const made = function () {
      return made;
    };
    return Object.assign(made, {
      ...{ a: made, b: made, f: made, g: made, 0: made, dummy: made },
      toString: () => "dummy",
      [Symbol.iterator]: () => [made, made, made].values(),
      // A silent run never gets past an `await`.
      then() {},
    });
  }

  function reenter() {
    if (dummy || fuel-- < 0) return;
    for (const callee of entered.slice(-3)) {
      dummy = createDummy();
      try {
        settle(apply(callee, dummy, [dummy, dummy]));
      } catch {
        // Only what it did to the run around it counts.
      }
      dummy = undefined;
    }
  }

  /** Returns its last argument. */
  function log(...values) {
    if (dummy) return dummy;
    record(values);
    reenter();
    return values[values.length - 1];
  }

  /** Calls `use` with the value, which may be a promise's. */
  function when(value, use) {
    if (!(value instanceof Promise)) use(value);
    else if (dummy) value.catch(() => {});
    else value.then(use).catch((error) => log("rejected", error.name));
  }

  /** Takes the results of calls to their ends. Generators take turns, and get back what they yield. */
  function settle(...results) {
    const turns = [];
    const step = (generator, given) => () =>
      when(generator.next(given), ({ done, value }) => {
        if (done) return log("returned", value);
        turns.push(step(generator, value));
        takeTurns();
      });
    function takeTurns() {
      turns.shift()?.();
    }
    for (const result of results) {
      if (typeof result?.next === "function") turns.push(step(result));
      else when(result, (value) => log("returned", value));
    }
    while (turns.length > 0) takeTurns();
  }

  /** Calls `callee` with each list of `this` and arguments, and silently from then on. */
  function enter(callee, ...calls) {
    if (dummy) return;
    entered.push(callee);
    settle(...calls.map(([self, ...args]) => apply(callee, self, args)));
  }

  return { log, reenter, settle, enter, isSilent: () => dummy !== undefined };
}

module.exports = { reentry };
