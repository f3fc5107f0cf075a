/** `ownkey/eslint` */
import { forEslint } from "../eslint/plugin";
import type { EslintPlugin } from "../eslint/types";

const ownkey: EslintPlugin = forEslint();

// Node learns from such lines which names an `import` may take.
module.exports.meta = ownkey.meta;
module.exports.rules = ownkey.rules;
module.exports.configs = ownkey.configs;

export = ownkey;
