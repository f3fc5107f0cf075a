/** `ownkey/vite` */
import { entry } from "./plugin/entry";
import { forVite } from "./plugin/for-vite";

export = entry(forVite);
