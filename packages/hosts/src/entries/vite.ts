/** `ownkey/vite` */
import { entry, forVite } from "..";

export = entry(forVite);
