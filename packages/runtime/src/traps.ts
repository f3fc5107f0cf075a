/**
 * A Proxy's trap may hand its key to any function, which then looks it up on the Proxy's behalf.
 *
 *     new Proxy(target, handler)  ->  new Proxy(target, traps(handler))
 *
 * That key was judged where the Proxy was used, so it is not hidden again while the engine runs the
 * `get` or `has` trap. A direct call of the same function does not come this way, and stays guarded.
 */
import {
  builtins,
  defineAccessor,
  hasOwn,
  invoke,
  isObject,
  isPresent,
  nativeProxy,
  table,
  type Table,
} from "./builtins";

interface Relay {
  handler: Table;
  /** The trap that the engine has just asked for, and calls next. */
  trap: unknown;
}

/** The key that the running trap was given, and the object on which it was looked up. */
var trappedName: unknown;
var trappedObject: unknown;

/** A handler that has the traps of `handler`, whichever those are at the time. */
export function traps(handler: unknown): unknown {
  if (!isObject(handler) || !nativeProxy()) return handler;
  if (RelayClass.prototype.isReady !== RelayClass) addRelayAccessors();
  return new (RelayClass as unknown as new (given: unknown) => Relay)(handler);
}

/**
 * Whether a trap that is running was given `name`, and the Proxy inherits it. A guard lets no such
 * key reach a Proxy, so the program has spelt it out.
 */
export function isPassedOn(name: string): boolean {
  if (name !== trappedName) return false;
  var object = builtins().Object(trappedObject);
  // These questions may run other traps.
  return whileTrapped(undefined, undefined, inherits, object, [name]) as boolean;
}

function inherits(this: object, name: string): boolean {
  var prototype = !hasOwn(this, name) && builtins().parent(this);
  return !!prototype && name in prototype;
}

function whileTrapped(
  name: unknown,
  object: unknown,
  callee: unknown,
  receiver: unknown,
  values: ArrayLike<unknown>,
): unknown {
  var outerName = trappedName;
  var outerObject = trappedObject;
  trappedName = name;
  trappedObject = object;
  try {
    return invoke(callee, receiver, values);
  } finally {
    trappedName = outerName;
    trappedObject = outerObject;
  }
}

function RelayClass(this: Relay, handler: Table): void {
  this.handler = handler;
  this.trap = undefined;
}

function addRelayAccessors(): void {
  var prototype = (RelayClass.prototype = table());
  var names = (
    "get has set apply construct defineProperty deleteProperty getOwnPropertyDescriptor " +
    "getPrototypeOf isExtensible ownKeys preventExtensions setPrototypeOf"
  ).split(" ");
  for (var index = 0; index < names.length; index++) {
    addRelayAccessor(prototype, names[index], index > 1 ? relayOther : index ? relayHas : relayGet);
  }
  prototype.isReady = RelayClass;
}

function addRelayAccessor(prototype: object, name: string, relay: unknown): void {
  defineAccessor(prototype, name, function (this: Relay) {
    var trap = (this.trap = this.handler[name]);
    return typeof trap === "function" ? relay : trap;
  });
}

/** The lists are written out, because V8 then makes a plain call of them. With `arguments` it does not. */
function relayGet(this: Relay, target: object, name: unknown, receiver: unknown): unknown {
  var object = isPresent(receiver) ? receiver : target;
  return whileTrapped(name, object, this.trap, this.handler, [target, name, receiver]);
}

function relayHas(this: Relay, target: object, name: unknown): unknown {
  return whileTrapped(name, target, this.trap, this.handler, [target, name]);
}

function relayOther(this: Relay): unknown {
  return invoke(this.trap, this.handler, arguments);
}
