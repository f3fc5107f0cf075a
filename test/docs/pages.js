// Reads the Markdown pages of a checkout or of an installed package.
const fs = require("node:fs");
const { dirname, join } = require("node:path");
const { LIBRARIES } = require("../dependencies/install");

const markdown = require(join(LIBRARIES, "markdown-it"))();

const NOT_OURS = /^(\.git|node_modules|dist|target)$/;

/** The files under `home` whose names match, by their paths from it. */
function filesIn(home, pattern, folder = "") {
  return fs.readdirSync(join(home, folder), { withFileTypes: true }).flatMap((entry) => {
    if (NOT_OURS.test(entry.name)) return [];
    if (entry.isDirectory()) return filesIn(home, pattern, `${folder}${entry.name}/`);
    return pattern.test(entry.name) ? folder + entry.name : [];
  });
}

/**
 * A page's headings and code blocks in their order, and its links. A block is a `file` if a
 * paragraph that holds only that file's name, as code, stands before it.
 */
function parsePage(text) {
  const tokens = markdown.parse(text, {});
  const parts = tokens.flatMap((token, index) => {
    if (token.type === "heading_open") {
      return { heading: tokens[index + 1].children.map(({ content }) => content).join("") };
    }
    if (token.type !== "fence" && token.type !== "code_block") return [];
    const isAfterText = tokens[index - 1]?.type === "paragraph_close";
    const file = isAfterText ? /^`([^`\s]+)`$/.exec(tokens[index - 2].content)?.[1] : undefined;
    return { language: token.info, code: token.content, file, line: token.map[0] + 1 };
  });
  const inline = tokens.flatMap(({ children }) => children ?? []);
  const links = inline.flatMap((token) => token.attrGet("href") ?? token.attrGet("src") ?? []);
  return { parts, links };
}

const readPage = (path) => parsePage(fs.readFileSync(path, "utf8"));

/** As GitHub makes them. */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, "")
    .replaceAll(" ", "-");

function resolves(path, anchor) {
  if (!fs.existsSync(path)) return false;
  return (
    !anchor || readPage(path).parts.some(({ heading }) => heading && anchorOf(heading) === anchor)
  );
}

/** The links between the pages under `home` that lead to no file, or to no heading. */
function brokenLinks(home) {
  return filesIn(home, /\.md$/).flatMap((page) =>
    readPage(join(home, page))
      .links.filter((link) => {
        if (/^https?:/.test(link)) return false;
        const [file, anchor] = link.split("#");
        return !resolves(join(home, file ? join(dirname(page), file) : page), anchor);
      })
      .map((link) => `${page}: ${link}`),
  );
}

module.exports = { filesIn, parsePage, readPage, resolves, brokenLinks };
