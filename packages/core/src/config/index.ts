export { type Config, CONFIG_NAME, ConfigError, loadConfig } from "./config";
export { configFor, configsAbove, optionsFor, requestFor } from "./nearest";
export { allConfigs, pluginOptionsOf } from "./plugin-options";
export { warnOfIdleOptions } from "./warnings";
