export { load } from "./load.js";
export type { Loaded } from "./loaded.js";
export { placeBands, type RasterFile } from "./raster-file.js";
export type { ReadOptions, Source } from "./source.js";
