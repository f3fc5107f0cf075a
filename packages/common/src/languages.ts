/** Which language a file is in, by its name. */

/** The extensions of JavaScript and TypeScript files. They count in any case. */
export const SOURCE_EXTENSIONS = ["js", "mjs", "cjs", "jsx", "es6", "ts", "mts", "cts", "tsx"];

/** The extensions of files that hold scripts among their markup. */
const COMPONENT_EXTENSIONS = ["vue", "svelte", "astro"];

/** Hosts turn these into modules too, but nobody writes a loop or a lookup in them. */
const DATA =
  /\.(css|s[ac]ss|less|styl(us)?|pcss|sss|json[c5]?|map|ya?ml|toml|txt|csv|xml|graphql|gql|wasm|node|svg|a?png|jpe?g|gif|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|webm|ogg|wav|pdf)$/i;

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

export const isData = (filename: string): boolean => DATA.test(filename);

/** A file such as MDX or CoffeeScript, which ownkey can read only once a host has made JavaScript of it. */
export function isForeign(filename: string): boolean {
  return extensionOf(filename) !== "" && !isSourceFile(filename) && !isComponent(filename);
}

/** False only for text that cannot have a site, in JavaScript or in a language that is close to it. */
export function mayHaveSites(text: string): boolean {
  return /\[|\bin\b|hasOwnProperty|isPrototypeOf|propertyIsEnumerable|\bassign\b/.test(text);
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
