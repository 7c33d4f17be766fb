import { InputError } from "../model/errors.js";
import { KIND_NAMES, type Loaded } from "./loaded.js";
import { mosaic } from "./raster-file.js";

/** The parts of an archive as one thing. They must be of one kind. */
export function combine(name: string, parts: readonly (readonly [layer: string, loaded: Loaded])[]): Loaded {
  const [[firstLayer, first]] = parts;
  const odd = parts.find(([, { kind }]) => kind !== first.kind);
  if (odd) {
    throw new InputError(
      `${name} holds ${KIND_NAMES[first.kind]} (${firstLayer}) and ${KIND_NAMES[odd[1].kind]} (${odd[0]}). Choose one as its layer (--layer), or unpack it.`,
    );
  }
  const all = parts.map(([, loaded]) => loaded);
  if (first.kind === "raster")
    return { kind: "raster", raster: mosaic(all.flatMap((part) => (part.kind === "raster" ? [part.raster] : []))) };
  if (first.kind !== "features") return first;
  const layers = parts.flatMap(([layer, part]) =>
    part.kind === "features" ? [[layer, part.features.features] as const] : [],
  );
  return {
    kind: "features",
    features: { type: "FeatureCollection", features: layers.flatMap(([, features]) => features) },
    layers: Object.fromEntries(layers),
  };
}
