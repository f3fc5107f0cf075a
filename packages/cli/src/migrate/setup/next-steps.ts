/** Ends a migration with the lines that turn ownkey on in this project's build and tests. */
import { dirname, join, relative } from "node:path";
import { distFile, findUp, isInside, printable } from "../../../../core/src";
import { groupBy } from "../../group";
import { plural, shown } from "../../terminal";
import { asArgument } from "../../trial/shim";
import { BUNDLERS, FRAMEWORKS } from "./builds";
import type { Instructions } from "./edits";
import { Package } from "./package";
import type { Recipe } from "./recipe";
import { hookedCommandOf, NODE, OTHER_RUNNER, RUNNERS } from "./runners";

const STEPS_SHOWN = 8;

interface Step {
  recipe: Recipe;
  inside: Package;
  instructions: Instructions;
}

/** `files` are those of the program. Each package that holds some gets its own lines. */
export function nextSteps(command: readonly string[], files: readonly string[]): string[] {
  const packages = packagesOf(command, files);
  const [main] = packages;
  const stepsFor = (recipesOf: (inside: Package) => Recipe[]): Step[] =>
    packages.flatMap((inside) =>
      recipesOf(inside).map((recipe) => ({
        recipe,
        inside,
        instructions: recipe.instructions(inside),
      })),
    );
  const orElse = (steps: Step[], recipe: Recipe): Step[] =>
    steps.length > 0 ? steps : [{ recipe, inside: main, instructions: recipe.instructions(main) }];

  const tests = orElse(
    stepsFor((inside) => usedAmong(RUNNERS, inside)),
    OTHER_RUNNER,
  );
  const found = stepsFor(buildsOf);
  const builds = tests.some(({ recipe }) => recipe.name === "Bun") ? found : orElse(found, NODE);
  // Vite and Vitest may share a config, as may Babel and Jest.
  const alike = [
    ...groupBy([...builds, ...tests], (step) => JSON.stringify(step.instructions)).values(),
  ];
  const pages = new Set(alike.flat().map(({ recipe }) => recipe.page));
  return [
    "",
    "Next, put ownkey into the build and the tests. Without that, nothing is guarded.",
    ...alike.slice(0, STEPS_SHOWN).flatMap(describe),
    ...(alike.length > STEPS_SHOWN
      ? ["", `Do the same in ${plural(alike.length - STEPS_SHOWN, "more place")}.`]
      : []),
    "",
    ...verification(builds[0]),
    "",
    `The manual is in ${manualFolder()}: see ${[...pages].join(", ")} and verify.md.`,
  ];
}

function packagesOf(command: readonly string[], files: readonly string[]): Package[] {
  const here = process.cwd();
  const words = command.map((word) => (word === process.execPath ? "node" : asArgument(word)));
  const folders = [...new Set(files.map((file) => dirname(file)))]
    .map((folder) => dirname(findUp("package.json", folder) ?? join(here, "package.json")))
    .filter((folder) => folder !== here && isInside(here, folder));
  return [
    new Package(here, words.join(" ")),
    ...[...new Set(folders)].map((each) => new Package(each)),
  ];
}

/** A project often depends on a tool only because another one needs it. */
function usedAmong(recipes: readonly Recipe[], inside: Package): Recipe[] {
  const used = recipes.filter((recipe) => recipe.isUsed(inside));
  if (used.length > 0) return used;
  return recipes.filter(({ dependency }) => dependency && inside.dependsOn(dependency)).slice(0, 1);
}

function buildsOf(inside: Package): Recipe[] {
  const all = usedAmong([...FRAMEWORKS, ...BUNDLERS], inside);
  const frameworks = all.filter((recipe) => FRAMEWORKS.includes(recipe));
  return frameworks.length > 0 ? frameworks : all;
}

function describe(steps: readonly Step[]): string[] {
  const [{ instructions }] = steps;
  const names = [...new Set(steps.map(({ recipe }) => recipe.name))].join(" and ");
  if (instructions.length === 0) return ["", `${names}: its set-up names ownkey already.`];
  return [
    "",
    ...instructions.flatMap(({ say, lines }, index) => [
      `${index === 0 ? `${names}: ` : ""}${say}:`,
      ...lines.map((line) => `  ${printable(line)}`),
    ]),
  ];
}

/** A program that Bun runs has no step for a build. */
function verification(build: Step | undefined): string[] {
  if (!build) return ["ownkey verify cannot see into Bun. Give it what Bun.build has written."];
  if (build.recipe === NODE) {
    const command = printable(hookedCommandOf(build.inside));
    return ["Then see that it is on:", `  npx ownkey verify -- ${command}`];
  }
  const output = shown(join(build.inside.folder, build.recipe.output ?? outputOf(build.inside)));
  return [
    "Then build with source maps, and see that it is on:",
    `  npx ownkey verify ${asArgument(output)}`,
  ];
}

function outputOf(inside: Package): string {
  const named = inside.lines.map(
    ({ text }) => /(?:--out-?dir[ =]| -d )([\w./-]+)/i.exec(text)?.[1],
  );
  return named.find(Boolean) ?? ["dist", "build", "out"].find((each) => inside.has(each)) ?? "dist";
}

/** By the link that a package manager has made, if there is one. */
function manualFolder(): string {
  const linked = findUp("node_modules/ownkey/docs", process.cwd());
  return linked ? printable(relative(process.cwd(), linked)) : shown(distFile("../docs"));
}
