// The run times as an SVG chart: a panel for each engine, on one logarithmic scale.
const SERIES = [
  { variant: "ownkey", title: "ownkey", color: "#0b6bcb" },
  { variant: "by-hand", title: "by hand: Object.keys and a shared getter", color: "#d9822b" },
];
// Longer bars are cut, so that one outlier does not shrink all the others.
const TICKS = [1, 1.3, 2, 3];
const LONGEST = TICKS.at(-1);
const LAYOUT = { left: 130, top: 84, panel: 250, bars: 196, row: 32, bar: 11 };

function drawChart(runtime) {
  const panels = runtime.map(({ engine, rows, mean }) => ({
    title: engine.title,
    lines: [
      ...rows.filter(({ library }) => !library.micro).map((row) => [row.library.name, row.figures]),
      ["geometric mean", mean],
    ],
  }));
  const figures = panels
    .flatMap(({ lines }) => lines.flatMap(([, all]) => SERIES.map(({ variant }) => all[variant])))
    .filter((figure) => figure?.value);
  const lowest = Math.min(0.9, ...figures.map(({ low }) => low));
  const scale = (ratio) =>
    (LAYOUT.bars * Math.log(Math.min(ratio, LONGEST) / lowest)) / Math.log(LONGEST / lowest);

  const { lines } = panels[0];
  const width = LAYOUT.left + panels.length * LAYOUT.panel;
  const height = LAYOUT.top + lines.length * LAYOUT.row + 28;
  const shapes = [
    element("rect", { width, height, fill: "#fff" }),
    text(12, 22, `Run time over untransformed code (logarithmic, cut at ${LONGEST}×)`, BOLD),
    ...SERIES.flatMap(({ title, color }, index) => [
      element("rect", { x: 12 + index * 90, y: 34, width: 11, height: 11, fill: color }),
      text(28 + index * 90, 44, title),
    ]),
    ...lines.map(([name], index) =>
      text(LAYOUT.left - 8, rowTop(index) + 16, name, { "text-anchor": "end" }),
    ),
    ...panels.flatMap((panel, index) =>
      drawPanel(panel, (ratio) => LAYOUT.left + index * LAYOUT.panel + scale(ratio)),
    ),
  ];
  const frame = { xmlns: "http://www.w3.org/2000/svg", viewBox: `0 0 ${width} ${height}`, width };
  const font = { "font-family": "sans-serif", "font-size": 12, fill: "#222" };
  return `${element("svg", { ...frame, height, ...font }, `\n${shapes.join("\n")}\n`)}\n`;
}

function drawPanel({ title, lines }, toX) {
  const [y1, y2] = [LAYOUT.top - 4, rowTop(lines.length)];
  const shapes = [text(toX(1), LAYOUT.top - 12, title, BOLD)];
  for (const tick of TICKS) {
    const stroke = tick === 1 ? "#777" : "#e4e4e4";
    shapes.push(
      element("line", { x1: toX(tick), x2: toX(tick), y1, y2, stroke }),
      text(toX(tick), y2 + 15, `${tick}×`, { "text-anchor": "middle" }),
    );
  }
  const bars = lines.flatMap(([, figures], row) =>
    SERIES.flatMap(({ variant, color }, index) =>
      drawBar(figures[variant], toX, rowTop(row) + index * (LAYOUT.bar + 1), color),
    ),
  );
  return [...shapes, ...bars];
}

/** A bar from 1 to the ratio, with a line from the lowest round to the highest. */
function drawBar(figure, toX, y, fill) {
  const label = (x, content) => text(x + 4, y + 9, content, { "font-size": 10 });
  if (!figure?.value) return figure ? [label(toX(1), "broken")] : [];
  const { value, low, high } = figure;
  const [x, width] = [toX(Math.min(1, value)), Math.abs(toX(value) - toX(1))];
  const middle = y + LAYOUT.bar / 2;
  return [
    element("rect", { x, y, width, height: LAYOUT.bar, fill }),
    element("line", { x1: toX(low), x2: toX(high), y1: middle, y2: middle, stroke: "#222" }),
    label(toX(Math.max(1, high)), `${value > LONGEST ? "» " : ""}${value.toFixed(2)}`),
  ];
}

const BOLD = { "font-weight": "bold" };
const rowTop = (index) => LAYOUT.top + index * LAYOUT.row;
const text = (x, y, content, style) => element("text", { x, y, ...style }, content);

function element(name, attributes, content = "") {
  const round = (value) => (typeof value === "number" ? Number(value.toFixed(1)) : value);
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${round(value)}"`);
  return `<${name}${written.join("")}>${content}</${name}>`;
}

module.exports = { drawChart };
