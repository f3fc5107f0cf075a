/** `ownkey/webpack` */
import { entry, forWebpack } from "..";

export = entry(forWebpack);
