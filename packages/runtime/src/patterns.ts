/** What a destructuring pattern needs once it has been split into steps. */
import {
  allKeys,
  builtins,
  describe,
  defineAccessor,
  defineValue,
  invoke,
  isObject,
  isPresent,
  ownSymbols,
  table,
  type Table,
} from "./builtins";

/** What to do with each element of an array pattern. */
type Plan = ("pass" | "hold" | "rest")[];

/** The value of `...rest` in an object pattern that has already read `taken`. */
export function rest(value: unknown, taken: PropertyKey[]): object {
  var source: Table = builtins().Object(value);

  var skipped = table();
  var copy = {};
  taken.forEach(function (takenName) {
    skipped[takenName] = true;
  });
  allKeys(source).forEach(function (name) {
    var descriptor = !skipped[name] && describe(source, name);
    if (descriptor && descriptor.enumerable) defineValue(copy, name, source[name]);
  });
  return copy;
}

/** A key that no array has. Reading it from one makes a pattern run its default. */
export function absent(): string {
  var name = "_";
  while (name in []) name += "_";
  return name;
}

/**
 * Stands in for the value of an array pattern. `held` comes in as the plan. Each element that
 * the plan holds back goes to its place in `held`, and the pattern sees `undefined` there.
 */
export function items(iterable: Table, held: unknown[]): unknown {
  var plan = held.slice() as Plan;
  var symbol = ownSymbols(builtins().parent([])).filter(function (candidate) {
    return candidate.toString().indexOf("Symbol.iterator") >= 0;
  });
  // On an engine without iterators, lowered code throws for a plain object. `undefined` makes it
  // throw too.
  if (!symbol.length && invoke({}.toString, iterable, []) === "[object Object]") return undefined;
  var view = (symbol.length ? table() : []) as Table;
  plan.forEach(function (action, index) {
    held[index] = action === "rest" ? [] : undefined;
    // Code lowered to ES5 may read by index instead of iterating.
    defineAccessor(view, index, function () {
      if (action === "pass") return iterable[index];
      held[index] = action === "rest" ? invoke([].slice, iterable, [index]) : iterable[index];
      return undefined;
    });
  });
  if (symbol.length) {
    view[symbol[0]] = function () {
      return holdBack((iterable[symbol[0]] as () => Iterator<unknown>)(), plan, held);
    };
  }
  return view;
}

function holdBack(iterator: Iterator<unknown>, plan: Plan, held: unknown[]): object {
  var step = iterator.next;
  var index = -1;
  return {
    next: function () {
      var action = ++index < plan.length ? plan[index] : "pass";
      for (;;) {
        var result = invoke(step, iterator, []) as IteratorResult<unknown>;
        // The pattern itself throws for a result that is not an object.
        if (action === "pass" || !isObject(result)) return result;
        if (result.done) return { done: true };
        if (action === "hold") {
          held[index] = result.value;
          return { done: false, value: undefined };
        }
        defineValue(held[index], (held[index] as unknown[]).length, result.value);
      }
    },
    return: function () {
      var close = iterator.return;
      return isPresent(close) ? invoke(close, iterator, []) : {};
    },
  };
}
