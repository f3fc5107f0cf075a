/** The scripts of a package, and what each imports from another. */
import { posix } from "node:path";
import type * as t from "@babel/types";
import { exportsIn, memoized, WHOLE_MODULE } from "../../../babel-plugin/src";
import type { AuditedFile } from "./finding";
import { append, nameOf } from "./nodes";
import { Unit } from "./unit";

const EXTENSIONS = [".js", ".ts", ".tsx", ".jsx", ".mjs", ".cjs", ".mts", ".cts"];
const ENDINGS = ["", ...EXTENSIONS, ...EXTENSIONS.map((each) => `/index${each}`)];

/** The name under which each `export * from` is listed. */
export const ALL_OF = "*";

const portable = (filename: string): string => filename.replaceAll("\\", "/");

export class Modules {
  private readonly byName: Map<string, AuditedFile>;
  /** The scripts that are being asked for an own-key test. This ends cycles of imports. */
  private readonly asked = new Set<Unit>();

  constructor(private readonly files: readonly AuditedFile[]) {
    this.byName = new Map(files.map((file) => [portable(file.filename), file]));
  }

  readonly unitsOf = memoized((file: AuditedFile): Unit[] =>
    file.inspection.scripts.map(
      (script) =>
        new Unit(file, script, (specifier, name) => {
          const unit = this.resolve(file, specifier);
          if (!unit || this.asked.has(unit)) return undefined;
          this.asked.add(unit);
          const positions = unit.ownTests.exportedAs(name);
          this.asked.delete(unit);
          return positions;
        }),
    ),
  );

  all(): Unit[] {
    return this.files.flatMap((file) => this.unitsOf(file));
  }

  resolve(from: AuditedFile, specifier: string): Unit | undefined {
    if (!specifier.startsWith(".")) return undefined;
    const path = posix.join(portable(from.filename), "..", specifier).replace(/\/$/, "");
    // TypeScript is imported by the name of its output.
    for (const stem of [path, path.replace(/\.[cm]?jsx?$/, "")]) {
      const file = ENDINGS.map((ending) => this.byName.get(stem + ending)).find(Boolean);
      if (file) return this.unitsOf(file)[0];
    }
    return undefined;
  }

  /** By name, what a script exports: expressions, declarations, and the specifiers of re-exports. */
  readonly exportsOf = memoized((unit: Unit): Map<string | undefined, t.Node[]> => {
    const exported = new Map<string | undefined, t.Node[]>();
    for (const node of unit.mayExport) {
      if (node.type === "ExportAllDeclaration") append(exported, ALL_OF, node);
      else if (node.type === "TSExportAssignment") append(exported, WHOLE_MODULE, node.expression);
      else if (node.type === "ExportNamedDeclaration" && node.source)
        for (const each of node.specifiers) append(exported, moduleName(each.exported), each);
      // In a UMD wrapper, `module` may be a parameter.
      else if (node.type === "AssignmentExpression" && nameOf(node.left) === "exports")
        append(exported, WHOLE_MODULE, node.right);
      else
        for (const [name, value] of exportsIn(unit.variables, node)) append(exported, name, value);
    }
    return exported;
  });
}

export const moduleName = (node: t.Identifier | t.StringLiteral): string =>
  node.type === "Identifier" ? node.name : node.value;
