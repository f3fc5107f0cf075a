// Runs the parts of the benchmark that the flags select.
const { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join, resolve } = require("node:path");
const { measureAudit } = require("./audit/measure");
const { measureBuilds } = require("./build/measure");
const { LIBRARIES } = require("./libraries");
const { findEngine } = require("./runtime/engines");
const { measureRuntime } = require("./runtime/measure");
const { measureGrowth } = require("./size/growth");
const { measureRuntimeSize } = require("./size/runtime");
const { measureDisk, measureStartup } = require("./startup/measure");
const { measureVerify } = require("./verify/measure");
const { buildVariants, variantPath } = require("./variants");

/** Returns { runtime, build, size, startup, audit, verify }, without the parts that were not run. */
async function measure(flags, progress) {
  const folder = resolve(flags.keep ?? mkdtempSync(join(tmpdir(), "ownkey-bench-")));
  mkdirSync(folder, { recursive: true });
  try {
    return await measureParts({ ...flags, folder, progress });
  } finally {
    if (flags.keep === undefined) rmSync(folder, { recursive: true });
  }
}

async function measureParts(settings) {
  const { only, progress } = settings;
  const [twin] = settings.twin;
  const needsVariants = only.includes("runtime") || only.includes("size");
  const subjects = needsVariants ? buildSubjects(settings) : [];
  const results = {};

  if (only.includes("runtime")) {
    results.runtime = [];
    for (const engine of settings.engine.map(findEngine)) {
      results.runtime.push(await measureRuntime(engine, subjects, settings));
    }
  }
  if (only.includes("build")) results.build = measureBuilds(settings);
  if (only.includes("size")) {
    progress("Measuring sizes");
    const libraries = subjects.filter(({ library }) => !library.micro);
    results.size = {
      growth: await measureGrowth(libraries, twin),
      runtime: await measureRuntimeSize(twin),
    };
  }
  if (only.includes("startup")) {
    const nodes = settings.engine.map(findEngine).filter(({ family }) => family === "Node");
    const engines = nodes.map((engine) => measureStartup(engine, settings));
    results.startup = { engines, disk: measureDisk(settings) };
  }
  if (only.includes("audit")) results.audit = measureAudit(settings);
  if (only.includes("verify")) results.verify = await measureVerify(settings);
  return results;
}

function buildSubjects({ only, library: names, variant, twin, compare, folder, progress }) {
  const variants = new Set([
    ...(only.includes("size") ? ["ownkey"] : []),
    ...(only.includes("runtime") ? variant : []),
  ]);
  return LIBRARIES.filter(({ name }) => names.includes(name)).map((library) => {
    progress(`Building ${library.name}`);
    // Copied first, because --keep may name the same folder.
    const earlier = compare === undefined ? {} : { earlier: copyEarlier(library, compare, folder) };
    const files = buildVariants(library, variants, { folder, twin: twin[0] });
    return { library, files: { ...files, ...earlier } };
  });
}

function copyEarlier(library, from, to) {
  const source = variantPath(from, library, "ownkey");
  if (!existsSync(source)) throw new Error(`There is no ${source}. Make it with --keep.`);
  const copy = variantPath(to, library, "earlier");
  copyFileSync(source, copy);
  return copy;
}

module.exports = { measure };
