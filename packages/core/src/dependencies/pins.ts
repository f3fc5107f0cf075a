/** ownkey-pins.json: the pins of dependencies, kept in the project so that they survive an install. */
import { readFileSync } from "node:fs";
import { errorAt, invalidValue, isObject, type Policy } from "../../../common/src";
import { decode } from "../text/decode";
import { locate, parseJson } from "../text/json";
import type { Excerpt } from "./excerpt";

export const PINS_NAME = "ownkey-pins.json";
const PINS_VERSION = 1;

export interface StoredPin {
  package: string;
  /** The release that the pin was made for. It applies to any that has the site. */
  version: string;
  /** From the package's folder, with forward slashes. */
  file: string;
  settings: Partial<Policy>;
  reason: string;
  site: Excerpt;
}

const isText = (value: unknown): boolean => typeof value === "string";
const isPair = (value: unknown): boolean =>
  Array.isArray(value) && value.length === 2 && value.every(isText);

const FIELDS: Record<keyof StoredPin, (value: unknown) => boolean> = {
  package: isText,
  version: isText,
  file: isText,
  settings: (value) =>
    isObject(value) &&
    Object.entries(value).every(
      ([name, given]) =>
        (name === "loops" || name === "lookups" || name === "order") && !invalidValue(name, given),
    ),
  reason: isText,
  site: (value) =>
    isObject(value) &&
    [value.line, value.column, value.needs].every(Number.isSafeInteger) &&
    [value.code, value.context].every(isPair) &&
    /\S/.test((value.code as string[])[1]),
};

export function readPins(file: string): StoredPin[] {
  const { text } = decode(readFileSync(file), file);
  const { version, pins } = Object(parseJson(text, file)) as Record<string, unknown>;
  const refusal = (path: (string | number)[], cause: string): Error =>
    errorAt(file, locate(text, path), cause);
  if (version !== PINS_VERSION) {
    throw refusal(["version"], '"version" must be 1. A later one needs a later release of ownkey.');
  }
  if (!Array.isArray(pins)) throw refusal(["pins"], '"pins" must be an array.');
  pins.forEach((pin, index) => {
    const [wrong] = Object.entries(FIELDS).find(([name, holds]) => !holds(pin?.[name])) ?? [];
    if (wrong) throw refusal(["pins", index, wrong], `this pin has no valid "${wrong}".`);
  });
  return pins;
}

/** The content of the file, in an order that does not depend on when each pin was made. */
export function pinsAsStored(pins: readonly StoredPin[]): object {
  const keyOf = (pin: StoredPin): string => `${pin.package}\0${pin.file}\0${pin.version}`;
  const sorted = pins.toSorted(
    (a, b) =>
      Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)) ||
      a.site.line - b.site.line ||
      a.site.column - b.site.column,
  );
  return { version: PINS_VERSION, pins: sorted };
}
