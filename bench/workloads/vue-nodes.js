// A tree in memory for Vue to render into, since the engines have no DOM.
const createNode = (tag, text) => ({ tag, text, props: new Map(), children: [], parent: null });
const createElement = (tag) => createNode(tag, "");

function remove(node) {
  node.parent?.children.splice(node.parent.children.indexOf(node), 1);
  node.parent = null;
}

function insert(node, parent, anchor) {
  remove(node);
  const { children } = parent;
  children.splice(anchor ? children.indexOf(anchor) : children.length, 0, node);
  node.parent = parent;
}

const nodeOperations = {
  createElement,
  insert,
  remove,
  createText: (text) => createNode("#text", text),
  createComment: (text) => createNode("#comment", text),
  setText: (node, text) => (node.text = text),
  setElementText: (node, text) => Object.assign(node, { text, children: [] }),
  patchProp: (node, name, previous, value) => node.props.set(name, value),
  parentNode: (node) => node.parent,
  nextSibling: (node) => node.parent.children[node.parent.children.indexOf(node) + 1] ?? null,
};

function toText({ tag, text, props, children }) {
  let attributes = "";
  for (const [name, value] of props) {
    attributes += typeof value === "function" ? ` ${name}` : ` ${name}="${value}"`;
  }
  return `<${tag}${attributes}>${text}${children.map(toText).join("")}</${tag}>`;
}

module.exports = { createElement, nodeOperations, toText };
