// node transform-file.js <twin> <file of the testbed> <output>
// In a process of its own, a file of several megabytes takes no memory from the other tests.
const { writeFileSync } = require("node:fs");
const { reprint } = require("../../fixtures/harness/reprint");
const { twins } = require("../support/twins");
const { transformFile, untransformed } = require("./support");

const [twin, file, output] = process.argv.slice(2);
const code = transformFile(twins[twin], file);
writeFileSync(output, code);
writeFileSync(`${output}.reprint`, reprint(code, transformFile(untransformed, file)));
