export { encode, withoutBom } from "./decode";
export { parseJson } from "./json";
export { readSource, type Source, sourceFrom } from "./source";
export {
  chainMaps,
  loadTracing,
  readMap,
  type SourceMap,
  splitMapComment,
  withInlineMap,
} from "./source-maps";
