export { type Config, CONFIG_NAME, ConfigError, loadConfig } from "./config";
export { configFor, configsAbove, optionsFor, requestFor } from "./nearest";
export { allConfigs, pluginOptionsOf } from "./plugin-options";
export { acceptVariables, warnOfVariables } from "./variables";
export { warnOfIdleOptions } from "./warnings";
