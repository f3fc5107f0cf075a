/** `ownkey/babel`. Its type names none of Babel's, which differ in 7 and 8 and may not be installed. */
import type { BabelPlugin } from "../babel/types";
import { forBabel } from "../babel/plugin";

const ownkey = forBabel() as BabelPlugin;

export = ownkey;
