// The globals of a generated program. This function runs as text in the program's realm.
// With `hostile`, keys are planted on built-in prototypes and loops meet inherited keys.
function world({ reentry, name, renew, foreign, hostile, isNative, textOf }) {
  const { assign, create, defineProperty, freeze } = Object;
  const { apply, construct } = Reflect;
  const { log, settle } = reentry;
  const hide = (object, key, value) =>
    defineProperty(object, key, { value, writable: true, configurable: true });
  const observed = (key, value, enumerable) => ({
    get() {
      log("get", this, key);
      again();
      return value();
    },
    set(given) {
      log("set", this, key, given);
    },
    enumerable,
    configurable: true,
  });

  // The text of the program's functions is the one thing that every transform changes.
  hide(Function.prototype, "toString", function () {
    return isNative(this) ? textOf(this) : "function";
  });

  let fuel = 60;
  let reentries = 3;
  let running;
  function enter(run) {
    const outer = running;
    running = run;
    try {
      return run();
    } finally {
      running = outer;
    }
  }
  /** Runs the innermost generated function inside itself, to upset temporaries that it shares. */
  function again() {
    if (running && reentries-- > 0) attempt(running);
    return o;
  }
  function attempt(run) {
    try {
      return run();
    } catch (error) {
      return log("threw", error.name);
    }
  }

  /** Two runs of one generator take turns, and both are closed if they take long. */
  function drive(generator, args) {
    const runs = [apply(generator, o, args), apply(generator, heir, args.map(renew))];
    for (let turn = 0; turn < 6; turn++) {
      attempt(() => log("step", runs[turn % 2].next(turn % 3 ? o : "a")));
    }
    return log(runs[0].return(), runs[1].return(), o);
  }

  function f(...args) {
    log("call", new.target ? "new" : this, ...args);
    return o;
  }
  /** Two calls that overlap if they suspend. Senders, worklets and hooks all come down to this. */
  function run(callee) {
    reentry.enter(callee, [o, heir, "a"], [list, instance, "b"]);
    return log(o);
  }
  const runLater = (callee) =>
    reentry.isSilent() || Promise.resolve(() => run(callee)).then(attempt);

  const keyObject = (key) => name(`key ${String(key)}`, { toString: () => log("coerce", key) });

  const defaults = name("defaults", {});
  const o = name("o", {});
  const heir = name("heir", create(defaults));
  const list = name("list", []);
  const bare = name("bare", create(null));
  const frozen = name("frozen", {});
  const target = name("target", {});
  const instance = name("instance", new (class Thing {})());
  const alien = name("alien", foreign.object);
  const symbol = Symbol("symbol");

  // Guards ask a Proxy more questions than the bare access does, so only effects are logged.
  const trap = (action) =>
    function (object, key, ...rest) {
      if (key === "a" || key === "z") log("trap", action, key);
      return Reflect[action](object, key, ...rest);
    };
  const traps = { get: trap("get"), set: trap("set"), deleteProperty: trap("deleteProperty") };
  // V8 lets a key's enumerability change count in a loop over a Proxy: see docs/limits.md.
  traps.defineProperty = (object, key, descriptor) =>
    Reflect.getOwnPropertyDescriptor(descriptor, "enumerable")?.value !== false &&
    Reflect.defineProperty(object, key, descriptor);
  const proxy = name("proxy", new Proxy(target, traps));

  const ask =
    (action) =>
    (...args) => (reentry.reenter(), Reflect[action](...args));
  const questions = ["get", "getOwnPropertyDescriptor", "getPrototypeOf", "has"];
  const nosy = name(
    "nosy",
    new Proxy(target, {
      ...traps,
      ...Object.fromEntries(questions.map((each) => [each, ask(each)])),
    }),
  );

  const nodes = [o, heir, list, instance, target, bare, alien, frozen, name("f", f)];
  nodes.forEach((node, index) => {
    const neighbour = (step) => [o, heir, list, instance, proxy, bare, alien][(index + step) % 7];
    assign(node, { b: neighbour(1), a: neighbour(2), 0: neighbour(3) });
    hide(node, "f", f);
    hide(node, 1, index);
    hide(node, symbol, neighbour(4));
    const getter = observed("g", () => neighbour(5), index % 2 === 0);
    defineProperty(node, "g", getter);
    hide(node, Symbol.iterator, () => {
      let step = 0;
      return {
        next: () => ({ done: log("next", node, step) > 2, value: neighbour(step++) }),
        return: () => (log("return", node), {}),
      };
    });
  });
  freeze(frozen);
  const inherited = observed("u", () => o, hostile);
  defineProperty(defaults, "u", inherited);

  if (hostile) {
    assign(defaults, { b: list, f: o });
    for (const prototype of [Object.prototype, foreign.objectPrototype]) {
      assign(prototype, { planted: f, undefined: o, 2: list });
      const getter = observed("snare", () => o, false);
      defineProperty(prototype, "snare", getter);
    }
    Array.prototype.extra = o;
  }

  /** Inherits every key, so it shows each lookup that is not guarded. */
  const everything = new Proxy(create(null), {
    getOwnPropertyDescriptor: () => assign(create(null), { configurable: true }),
    has: () => true,
    get: () => "inherited",
  });

  assign(globalThis, {
    ...{ o, heir, list, bare, frozen, proxy, instance, alien, symbol, f },
    ...{ log, again, attempt, drive, keyObject, nosy, run, runLater, settle },
    ...{ useThing() {}, useMemo: run, memo: run, runOnUI: run, useAnimatedStyle: run },
    tool: { evaluate: run, execute: run, hoisted: run },
    names: name("names", freeze({ a: "b", b: "a", g: "0", 0: "g" })),
    open: name("open", create(everything)),
    tick: () => fuel-- > 0,
    invoke: (callee, ...args) => enter(() => apply(callee, o, args.map(renew))),
    make: (callee, ...args) => enter(() => construct(callee, args.map(renew))),
    later: (promise) => void promise.then(log, (error) => log("rejected", error.name)),
  });
  return {
    nodes: [...nodes, defaults, name("slice", list.slice)],
    box: Object,
    Object,
    Array,
    global: globalThis,
  };
}

module.exports = { world };
