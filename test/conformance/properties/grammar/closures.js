// Functions, generators and classes. Each is called where it is made.
const fc = require("fast-check");
const { build, js, many, often, pick, within } = require("./parts");
const { binding, given } = require("./patterns");

const PARAMETERS = ["k", "p", "q", "x"];

function closures(tie) {
  const [expression, object, statements] = ["expression", "object", "statements"].map(tie);
  const inside = (changes, part) => within({ suspend: "", jumps: [], ...changes }, part);
  const body = js`{ log(k, p, q, x); ${statements} return ${expression}; }`;

  /** `join(parameters, body, arguments)` */
  function callable(changes, join, { arity = 2, content = body, rest = ["", "", ", ...r"] } = {}) {
    const parameters = binding(PARAMETERS, many(tie("element"), arity, arity));
    return build(
      [
        inside({ ...changes, suspend: "" }, parameters),
        pick(...rest),
        inside(changes, content),
        many(fc.oneof(often(4, object), pick("undefined")), arity, arity),
      ],
      (cx, list, last, text, values) => {
        const args = values.map((value, index) => given(cx, value, list[index]));
        return join(list.map((each) => each.text).join(", ") + last, text, args.join(", "));
      },
    );
  }

  const method = { hasThis: true };
  const inClass = { hasThis: true, strict: true };
  const initializer = inside(inClass, expression);

  return {
    closure: fc.oneof(
      callable(method, (list, text, args) => `invoke(log(function (${list}) ${text}), ${args})`),
      callable({}, (list, text, args) => `invoke(log((${list}) => ${text}), ${args})`),
      callable({}, (list, text, args) => `invoke((${list}) => ${text}, ${args})`, {
        content: expression,
      }),
      callable(method, (list, text, args) => `({ set s(${list}) ${text} }.s = ${args}, o)`, {
        arity: 1,
        rest: [""],
      }),
      often(
        2,
        callable(
          { ...method, suspend: "yield" },
          (list, text, args) => `drive(function* (${list}) ${text}, [${args}])`,
        ),
      ),
      callable(
        { suspend: "await" },
        (list, text, args) => `later((async (${list}) => ${text})(${args}))`,
      ),
      callable(
        inClass,
        (list, text, args) => `make(class { constructor(${list}) ${text} }, ${args})`,
      ),
      js`invoke(function () { "use strict"; ${inside(inClass, statements)} })`,
      js`make(class { a = ${initializer}; #b = ${initializer}; b = this.#b; })`,
      js`(class { static a = log(${initializer}); static { ${inside(inClass, statements)} } }, o)`,
    ),
  };
}

module.exports = { closures };
