// Writes a document of nested records and reads it back.
const { orders } = require("./data");

function prepare({ dump, load }) {
  const document = { version: 2, shop: { name: "Example", open: true }, orders: orders(60) };
  return () => {
    const text = dump(document);
    return [text, load(text)];
  };
}

module.exports = { prepare, warmUpRuns: 100, runsPerTurn: 2 };
