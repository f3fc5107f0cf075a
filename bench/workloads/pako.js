// Compresses JSON and prose at the default level, and expands them again.
const { orders, testbedText } = require("./data");

function prepare({ gzip, ungzip }) {
  const texts = [JSON.stringify(orders(200)), testbedText("qs/README.md")];
  const inputs = texts.map((text) => new TextEncoder().encode(text));
  return () =>
    inputs.map((input) => {
      const packed = gzip(input);
      return [Buffer.from(packed).toString("base64"), new TextDecoder().decode(ungzip(packed))];
    });
}

module.exports = { prepare, warmUpRuns: 20, runsPerTurn: 1 };
