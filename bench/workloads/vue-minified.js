// Vue's minified production build makes nodes whose class and style are objects, so nearly all of
// the time goes to loops that copy keys.
function prepare({ h, mergeProps }) {
  const handler = () => {};
  const rows = Array.from({ length: 50 }, (_, n) => ({
    own: {
      id: `row-${n}`,
      class: { row: true, odd: n % 2 === 1 },
      style: { color: "red", top: `${n}px` },
      onClick: handler,
    },
    given: { class: { active: n % 3 === 0 }, style: { left: `${n}px` }, tabindex: n },
  }));
  return () => {
    let count = 0;
    for (let index = 0; index < 5_000; index++) {
      const { own, given } = rows[index % rows.length];
      const { props } = h("tr", mergeProps(own, given), "text");
      count += props.class.length + props.style.left.length;
    }
    return count;
  };
}

module.exports = { prepare, warmUpRuns: 40, runsPerTurn: 2 };
