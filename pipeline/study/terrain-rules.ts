/** Which keys go with which kind of terrain. They are judged as stated, since a default would hide an idle key. */
import { CELL_MAKERS } from "../features.js";
import { isTree, type KeyPath, type Tree, valueAt } from "./yaml-file.js";

const USED_WITH_BANDS = { terrain: ["bands", "channel_width"], land_use: ["shares", "rest"] };

const groupOf = (value: unknown): Tree => (isTree(value) ? value : {});

export function problemsOfTerrain(stated: Tree, placeOf: (keys: KeyPath) => string): string[] {
  const problem = (keys: string[], fault: string): string => `${placeOf(keys)}: ${keys.join(".")} ${fault}.`;
  const { dem, bands } = groupOf(stated.terrain);
  const maker = CELL_MAKERS[String(stated.model)];
  const key = maker?.tables?.key;
  const tabulated = key && valueAt(stated, key) !== undefined;
  if (bands === undefined)
    return dem !== undefined || tabulated
      ? []
      : [problem(["terrain", "dem"], "is missing. Add it, or give terrain.bands if the basin has no DEM")];
  if (dem !== undefined || tabulated)
    return [
      problem(
        tabulated ? key : ["terrain", "dem"],
        "and terrain.bands each describe the whole basin. Remove one, or set it to null",
      ),
    ];
  if (maker && !maker.takesBands) {
    const others = Object.keys(CELL_MAKERS).filter((name) => CELL_MAKERS[name].takesBands);
    return [problem(["model"], `${stated.model} needs a DEM. Give terrain.dem, or use model: ${others.join(" or ")}`)];
  }
  const idle = Object.entries(USED_WITH_BANDS).flatMap(([group, used]) =>
    Object.keys(groupOf(stated[group])).flatMap((key) => (used.includes(key) ? [] : [[group, key]])),
  );
  const mapped = Object.entries(groupOf(groupOf(stated.land_use).shares)).filter(
    ([, share]) => typeof share !== "number",
  );
  return [
    ...idle.map((keys) =>
      problem(keys, "has no meaning with terrain.bands, which has no map. Remove it, or set it to null"),
    ),
    ...mapped.map(([use]) =>
      problem(["land_use", "shares", use], "must be a number from 0 to 1, since terrain.bands has no map"),
    ),
  ];
}
