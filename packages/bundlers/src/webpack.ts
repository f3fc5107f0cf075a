/** `ownkey/webpack` */
import { entry } from "./plugin/entry";
import { forWebpack } from "./plugin/for-webpack";

export = entry((options) => forWebpack("webpack", options));
