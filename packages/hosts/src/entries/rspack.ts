/** `ownkey/rspack` */
import { entry, forWebpack } from "..";

export = entry(forWebpack);
