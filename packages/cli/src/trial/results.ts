/** Reads which tests passed, for a suite whose exit code says nothing because it is already red. */

/** The name of each test that passed, once for each time that it did. */
export function passedInTap(text: string): string[] {
  const results = text.matchAll(/^[ \t]*ok\b(?: +\d+)?(?: +-)? *(.*)$/gm);
  return Array.from(results, ([, description]) => description.split(/(?:^|\s)#\s*/))
    .filter(([, directive = ""]) => !/^skip/i.test(directive))
    .map(([name]) => name.trimEnd());
}

export function passedInJUnit(xml: string): string[] {
  const markup = xml.replace(/<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->/g, "");
  const cases = markup.matchAll(
    /<testcase\b((?:"[^"]*"|'[^']*'|[^"'>])*?)(?:\/>|>([^]*?)<\/testcase>)/g,
  );
  return [...cases]
    .filter(([, , inside = ""]) => !/<(failure|error|skipped)\b/.test(inside))
    .map(([, attributes]) => {
      const all = [...attributes.matchAll(/([\w:-]+)\s*=\s*(["'])([^]*?)\2/g)];
      const valueOf = (name: string): string => all.find((each) => each[1] === name)?.[3] ?? "";
      return `${valueOf("classname")} ${valueOf("name")}`.trim();
    });
}

/** Those of `before` that `now` lacks. Tests may share a name, so each counts once. */
export function lostSince(before: readonly string[], now: readonly string[]): string[] {
  const left = new Map<string, number>();
  for (const name of now) left.set(name, (left.get(name) ?? 0) + 1);
  return before.filter((name) => {
    const count = left.get(name) ?? 0;
    left.set(name, count - 1);
    return count <= 0;
  });
}
