/** `ownkey/vite` */
import { entry } from "../bundlers/entry";
import { forVite } from "../bundlers/vite";

export = entry(forVite);
