// What `audit` and ESLint's detect-object-injection find in the corpus, and how long `audit` takes.
const { execFileSync, spawnSync } = require("node:child_process");
const { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const { basename, join } = require("node:path");
const { Linter } = require("eslint");
const typescript = require("typescript-eslint");
const { audit, inspect } = require("../../dist/core/src");
const { root } = require("../../test/support/testbed");
const { median } = require("../statistics");
const corpus = require("./corpus");
const { CLI, confirmedLines, harmed } = require("./truth");

const folderOf = (release) => join(corpus.FOLDER, "node_modules", release);
const isScript = (name) => /\.[cm]?[jt]sx?$/.test(name) && !/\.d\.[cm]?ts$|node_modules/.test(name);

function measureAudit({ folder, progress, rounds }) {
  progress("Installing the releases to audit");
  execFileSync(process.execPath, [join(root, "scripts/setup.mjs"), "audit"], { stdio: "inherit" });
  const installed = Object.keys(require(join(corpus.FOLDER, "package.json")).dependencies).filter(
    corpus.nameOf,
  );
  progress("Running the releases");
  const keys = harmed("first", installed);
  const lines = confirmedLines(keys, folder);

  const among = (names, test) =>
    installed.filter((each) => corpus.nameOf(each) in names && test(each));
  const buggy = (names, rule) =>
    among(names, (each) => keys.has(each)).map((name) => {
      const { audited, linted, ...rest } = survey(folderOf(name), rule);
      const isConfirmed = (place) => lines.get(name).has(place);
      return {
        name,
        ...rest,
        audited,
        linted,
        isMet: audited.some(isConfirmed),
        isMetByLint: linted.some(isConfirmed),
      };
    });
  const silent = (name, path) => {
    const result = survey(path, "pollution");
    return {
      name,
      ...result,
      isMet: result.audited.length === 0,
      isMetByLint: result.linted.length === 0,
    };
  };
  const mended = (names) =>
    among(names, (each) => each.startsWith("mended-") && !keys.has(each)).map((name) =>
      silent(name, folderOf(name)),
    );
  const libraries = (paths) =>
    paths.map((path) =>
      silent(path.replace(/.*node_modules./, ""), join(root, "test/testbed", path)),
    );

  progress("Auditing");
  const groups = {
    polluting: [corpus.POLLUTERS, corpus.HELD_OUT_POLLUTERS].map((each) =>
      buggy(each, "pollution"),
    ),
    mended: [corpus.POLLUTERS, corpus.HELD_OUT_POLLUTERS].map(mended),
    libraries: [corpus.LIBRARIES, corpus.HELD_OUT_LIBRARIES].map(libraries),
    tables: [corpus.TABLES, corpus.HELD_OUT_TABLES].map((each) => buggy(each, "dictionary")),
  };
  const stillOpen = [
    ...harmed(
      "second",
      among(corpus.SECOND_CALLS, (each) => each.startsWith("mended-")),
    ).keys(),
  ];
  progress("Timing audit against scan");
  return { groups, stillOpen, times: timesOf(folder, rounds) };
}

/** Each `file:line` of both tools' findings in a file or folder, the other rules' counts, and its size. */
function survey(path, rule) {
  const names = statSync(path).isFile()
    ? [""]
    : readdirSync(path, { recursive: true }).filter(isScript);
  const files = names
    .map((name) => join(path, name))
    .filter((filename) => statSync(filename).isFile())
    .flatMap((filename) => {
      const text = readFileSync(filename, "utf8");
      try {
        return { filename, text, inspection: inspect(text, { filename, options: {} }) };
      } catch {
        // Some packages ship templates that are not JavaScript. Neither tool is given those.
        return [];
      }
    });
  const findings = audit(files);
  const of = (wanted) => findings.filter((each) => each.rule === wanted);
  return {
    lines: files.reduce((sum, { text }) => sum + text.split("\n").length, 0),
    audited: of(rule).map(({ file, line }) => `${file}:${line}`),
    dictionaries: of("dictionary").length,
    linted: files.flatMap(lint),
  };
}

function lint({ filename, text }) {
  const security = createRequire(`${corpus.FOLDER}/`)("eslint-plugin-security");
  const config = {
    files: ["**/*.*"],
    languageOptions: /\.[cm]?tsx?$/.test(filename)
      ? { parser: typescript.parser }
      : { sourceType: /^(import|export)\b/m.test(text) ? "module" : "commonjs" },
    linterOptions: { noInlineConfig: true },
    plugins: { security },
    rules: { "security/detect-object-injection": "warn" },
  };
  const messages = new Linter().verify(text, config, basename(filename));
  return messages.filter(({ ruleId }) => ruleId).map(({ line }) => `${filename}:${line}`);
}

/** CPU time of `audit` over that of `scan`, and of `audit` on one file ten times the size. */
function timesOf(folder, rounds) {
  const ratio = (first, second) =>
    median(Array.from({ length: rounds }, () => cpuTime(...first) / cpuTime(...second)));
  const subjects = [
    folderOf("old-lodash"),
    folderOf("old-i18next"),
    ...corpus.TIMED.map((path) => join(root, "test/testbed", path)),
  ];
  const text = readFileSync(join(folderOf("old-lodash"), "lodash.js"), "utf8");
  const [small, large] = [1, 10].map((copies) => {
    const path = join(folder, `audit-${copies}`);
    mkdirSync(path, { recursive: true });
    writeFileSync(join(path, "index.js"), text.repeat(copies));
    return path;
  });
  return {
    overScan: subjects.map((path) => [
      path.replace(/.*node_modules./, ""),
      ratio(["audit", path], ["scan", path]),
    ]),
    growth: ratio(["audit", large], ["audit", small]),
  };
}

function cpuTime(command, path) {
  const preload = join(__dirname, "cpu-time.js");
  const { output } = spawnSync(process.execPath, ["--require", preload, CLI, command, path], {
    cwd: corpus.FOLDER,
    stdio: ["ignore", "ignore", "ignore", "pipe"],
  });
  return Number(output[3]);
}

module.exports = { measureAudit };
