/**
 * Finds the functions that one file of a package defines and another turns into text. A twin sees
 * one file, so it is told of these.
 *
 *     at.js:     exports.at = (o, k) => o[k];
 *     worker.js: new Worker(`(${require("./at").at})(data, key)`, { eval: true });
 */
import type * as t from "@babel/types";
import { resolve } from "node:path";
import { placeInPackage } from "../../../../common/src";
import { folderAround } from "../../dependencies/sites";
import { loadTypes, parse } from "../syntax";
import { destinationsAmong } from "./link";
import { type Neighbour, neighboursIn } from "./neighbours";

const byPackage = new Map<string, Map<string, string[]>>();

/** The text of each. Positions would not do, since a host may have changed the file around them. */
export function sentByOthers(filename: string, root: string): string[] {
  const place = placeInPackage(filename, root);
  if (!place) return [];
  const folder = folderAround(filename, place.path);
  if (!byPackage.has(folder)) byPackage.set(folder, orNone(folder));
  return byPackage.get(folder)?.get(resolve(filename)) ?? [];
}

/** A file that cannot be read or walked gets its own error if it is ever compiled. */
function orNone(folder: string): Map<string, string[]> {
  try {
    return sentAmong(neighboursIn(folder));
  } catch {
    return new Map();
  }
}

function sentAmong(neighbours: readonly Neighbour[]): Map<string, string[]> {
  const sent = new Map<string, string[]>();
  if (neighbours.length === 0) return sent;
  const files = neighbours.flatMap(parsed);
  const indexes = new Map(files.map(({ filename }, index) => [filename, index]));
  const { traverseFast, isFunction } = loadTypes();
  const owners = new Map<t.Node, Neighbour>();
  for (const file of files)
    traverseFast(file.program, (node) => void (isFunction(node) && owners.set(node, file)));

  const destinations = destinationsAmong(
    files.map(({ program, imports }) => ({
      program,
      resolve: (specifier) => indexes.get(imports.get(specifier) ?? ""),
    })),
  );
  for (const [node, destination] of destinations) {
    const owner = owners.get(node);
    if (!owner || destination !== "text") continue;
    const text = owner.text.slice(node.start ?? 0, node.end ?? 0);
    sent.set(owner.filename, [...(sent.get(owner.filename) ?? []), text]);
  }
  return sent;
}

function parsed(file: Neighbour): (Neighbour & { program: t.Program })[] {
  try {
    return [{ ...file, program: parse(file.text, file).program }];
  } catch {
    return [];
  }
}
