// Parses, checks and emits two of Ajv's modules. The standard library is parsed once, as in
// watch mode.
const { testbedText } = require("./data");

const MODULES = ["/code.ts", "/scope.ts"];

function prepare(ts) {
  const texts = new Map(
    MODULES.map((name) => [name, testbedText(`ajv/lib/compile/codegen${name}`)]),
  );
  const options = {
    strict: true,
    target: ts.ScriptTarget.ES2020,
    lib: ["lib.es2015.d.ts"],
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    sourceMap: true,
    types: [],
  };
  const standardLibrary = new Map();
  const host = {
    getSourceFile(name, settings) {
      if (texts.has(name)) return ts.createSourceFile(name, texts.get(name), settings);
      if (!standardLibrary.has(name)) {
        const text = testbedText(`typescript/lib${name}`);
        standardLibrary.set(name, ts.createSourceFile(name, text, settings));
      }
      return standardLibrary.get(name);
    },
    fileExists: (name) => texts.has(name),
    readFile: (name) => texts.get(name),
    getDefaultLibFileName: () => "/lib.d.ts",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
  };

  return () => {
    const program = ts.createProgram(MODULES, options, host);
    const output = [];
    for (const name of MODULES) {
      const file = program.getSourceFile(name);
      output.push(ts.formatDiagnostics(program.getSemanticDiagnostics(file), host));
      program.emit(file, (path, text) => output.push(text));
    }
    return output;
  };
}

module.exports = { prepare, warmUpRuns: 24, runsPerTurn: 1 };
