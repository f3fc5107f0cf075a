/** `ownkey/bun`: `bun --preload ownkey/bun app.js`, and a plugin for `Bun.build`. */
import { entry, forBun, guardThisProcess } from "..";

guardThisProcess();

// Bun's own config names a plugin by its module, and calls nothing.
export = Object.assign(entry(forBun), { setup: forBun({}).setup });
