/** Which language a file is in, by its name. */

/** The extensions of JavaScript and TypeScript files. They count in any case. */
export const SOURCE_EXTENSIONS = ["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx"];

/** The extensions of files that hold scripts among their markup. */
export const COMPONENT_EXTENSIONS = ["vue", "svelte"];

const extensionOf = (filename: string): string => /\.(\w+)$/.exec(filename)?.[1] ?? "";

/** Whether the name is that of JavaScript or TypeScript with code in it, so not a `.d.ts`. */
export function isSourceFile(filename: string): boolean {
  return (
    SOURCE_EXTENSIONS.includes(extensionOf(filename).toLowerCase()) && !isDeclarations(filename)
  );
}

export function isComponent(filename: string): boolean {
  return COMPONENT_EXTENSIONS.includes(extensionOf(filename));
}

export function isDeclarations(filename: string): boolean {
  return /\.d\.[cm]?ts$/i.test(filename);
}

export function isTypeScript(filename: string): boolean {
  return /\.([cm]?ts|tsx)$/i.test(filename);
}

/** In `.ts` files, `<T>x` is a type assertion. */
export function allowsJsx(filename: string): boolean {
  return !/\.[cm]?ts$/i.test(filename);
}
