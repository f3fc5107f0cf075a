export { encode, withoutBom } from "./decode";
export { parseJson } from "./json";
export { readSource, type Source, sourceFrom } from "./source";
export {
  chainMaps,
  embeddedMap,
  loadTracing,
  readMap,
  type SourceMap,
  splitMapComment,
  withInlineMap,
} from "./source-maps";
