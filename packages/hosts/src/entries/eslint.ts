/** `ownkey/eslint` */
import { forEslint } from "../eslint/plugin";
import type { EslintPlugin } from "../eslint/types";

const ownkey: EslintPlugin = forEslint();

export = ownkey;
