// Many short loops over small objects: merges the props of components, and makes their nodes.
function prepare({ h, mergeProps }) {
  const handler = () => {};
  const rows = Array.from({ length: 50 }, (_, n) => ({
    own: { id: `row-${n}`, class: "row", title: `Row ${n}`, onClick: handler },
    given:
      n % 3 ? { class: { active: n % 2 === 0 }, tabindex: n } : { role: "row", style: { top: n } },
  }));
  return () => {
    let count = 0;
    for (let index = 0; index < 5_000; index++) {
      const { own, given } = rows[index % rows.length];
      const { props } = h("tr", mergeProps(own, given), [h("td", given, "text")]);
      count += props.class.length;
    }
    return count;
  };
}

module.exports = { prepare, warmUpRuns: 40, runsPerTurn: 2 };
