/** `ownkey/rspack` */
import { entry } from "../bundlers/entry";
import { forWebpack } from "../bundlers/webpack";

export = entry(forWebpack);
