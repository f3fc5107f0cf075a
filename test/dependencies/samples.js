// Three small packages whose results show which policy they got.

/** What a file sees of an inherited method, `constructor` and an inherited key. */
const POLICY = `((keys, names) => {
  for (const name in Object.create({ inherited: 1 })) names.push(name);
  return [...keys.map((key) => typeof {}[key]), ...names].join();
})(["toString", "constructor"], [])`;

const UNTOUCHED = "function,function,inherited";
const LIGHT = "function,undefined,inherited";
const STRICT = "undefined,undefined";

/** `top` depends on `@deep/below`. */
const PACKAGES = {
  top: {
    "package.json": { name: "top", version: "1.0.0", dependencies: { "@deep/below": "1.0.0" } },
    "index.js": `module.exports = [${POLICY}, require("@deep/below")];`,
  },
  "@deep/below": {
    "package.json": { name: "@deep/below", version: "1.0.0" },
    "index.js": `module.exports = ${POLICY};`,
  },
  beside: {
    "package.json": { name: "beside", version: "1.0.0", type: "module", main: "index.js" },
    "index.js": `export default ${POLICY};`,
  },
};

const MAIN = `import top from "top"; import beside from "beside";
console.log(JSON.stringify([...top, beside]));`;

/** The packages' files, under `folder`. */
const packagesIn = (folder) =>
  Object.fromEntries(
    Object.entries(PACKAGES).flatMap(([name, files]) =>
      Object.entries(files).map(([file, content]) => [`${folder}/${name}/${file}`, content]),
    ),
  );

module.exports = { POLICY, UNTOUCHED, LIGHT, STRICT, MAIN, packagesIn };
