export { type Loaded, load } from "./load.js";
export { placeBands, type RasterFile } from "./raster-file.js";
export type { ReadOptions, Source } from "./source.js";
