/** `ownkey/bun`: `bun --preload ownkey/bun app.js`, and a plugin for `Bun.build`. */
import { forBun, guardThisProcess } from "../bun/plugin";
import { entry } from "../bundlers/entry";

guardThisProcess();

const plugin = entry(forBun);
// Bun's own config names a plugin by its module, and calls nothing.
Object.assign(plugin, { setup: forBun({}).setup });

export = plugin;
