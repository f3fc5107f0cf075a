// node transform-file.js <twin> <file of the testbed> <output>
// In a process of its own, a file of several megabytes takes no memory from the other tests.
const { writeFileSync } = require("node:fs");
const { reprint } = require("../../fixtures/harness/reprint");
const { twins } = require("../support/twins");
const { transformFile, untransformed } = require("./support");

const [twin, file, output] = process.argv.slice(2);
const code = transformFile(twins[twin], file);
writeFileSync(output, code);
// In a file this large, SWC's `value1` for `value` can be a name that the source has elsewhere.
const stems = transformFile(untransformed, file).replace(/\b([a-z]+)\d\b/gi, "$1");
writeFileSync(`${output}.reprint`, reprint(code, stems));
