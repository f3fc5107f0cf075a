const { audit, inspect } = require("../../../../dist/core/src");

/** `files` is one file's text, or texts by name. */
function findingsIn(files, rule) {
  const named = Object.entries(typeof files === "string" ? { "index.js": files } : files);
  const audited = named.map(([name, text]) => {
    const filename = `/p/${name}`;
    return { filename, text, inspection: inspect(text, { filename, options: {} }) };
  });
  return audit(audited, rule && { rules: [rule] });
}

module.exports = { findingsIn };
