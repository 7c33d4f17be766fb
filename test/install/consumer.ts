/** Type-checked in a project that has installed suiden. An expected error proves that a type has not decayed to `any`. */
import type { Result, Study } from "suiden";
import type { Loaded, RasterFile, ReadOptions, Source } from "suiden/loaders";
import type { Methods, ParameterName, Parameters, ReferenceDay, Scores } from "suiden/model";

export type Promised = [Loaded, RasterFile, ReadOptions, Source, Methods, Parameters, ReferenceDay, Scores];

// @ts-expect-error There is no such parameter.
export const name: ParameterName = "melt";

export function misuse(loaded: Loaded): void {
  // @ts-expect-error An Arrow table has numRows.
  if (loaded.kind === "places") console.log(loaded.table.rows);
  // @ts-expect-error GeoJSON has features.
  if (loaded.kind === "features") console.log(loaded.features.shapes);
}

export async function misread(study: Study): Promise<number | undefined> {
  // @ts-expect-error There is no such parameter.
  const result: Result = await study.run({ parameters: { melt: 1 } });
  const [row] = result.table("flow").toArray();
  // @ts-expect-error The flow table has no such column.
  result.table("flow").getChild("flow_m3s");
  return row?.simulated_m3s;
}
