/** The types of `ownkey/babel`. They name none of Babel's, which differ in 7 and 8 and may not be installed. */
import type { Options } from "../../babel-plugin/src/options";

declare function ownkey(api: object, options?: Options): { name: string; visitor: object };

export = ownkey;
