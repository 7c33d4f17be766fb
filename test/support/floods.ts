/** Synthetic flood points. */
import { drainageM3s } from "../../model/works/flood/section.js";
import { DAY, START } from "./basins.js";

/** Upright walls around `areaM2`, from a level up. */
export const prism = (floorM, areaM2) => ({
  baseM: floorM,
  stepM: 1,
  areaM2: Float64Array.of(areaM2, areaM2),
  volumeM3: Float64Array.of(0, areaM2),
});

/** A pool that passes `capacityM3s` at its crest of 3 m, with its ground at 2 m. */
export function poolAt(cell, capacityM3s, areaM2, mainLevelsM) {
  const section = { bedM: 0, crestM: 3, widthM: 10, slope: 0.001, roughness: 1 };
  section.roughness = drainageM3s(section, 3, 0) / capacityM3s;
  const pool = { id: `pool ${cell}`, cell, reach: [cell], section, groundM: 2, curves: prism(2, areaM2) };
  if (!mainLevelsM) return pool;
  const mainRiver = { start: START, intervalMinutes: DAY, levelM: Float64Array.from(mainLevelsM) };
  return { ...pool, section: { ...section, lengthM: 2000 }, mainRiver };
}

export function randomPools(random, cells) {
  const chosen = [...cells.downstream.keys()].filter(() => random.uniform() < 0.4);
  return chosen.map((cell) => {
    const mainLevelsM = random.uniform() < 0.5 && Array.from({ length: 130 }, () => 7 * random.uniform() - 1);
    const capacityM3s = (cells.upstreamAreaM2[cell] / 1e6) * 10 ** (2 * random.uniform() - 2.5);
    const pool = poolAt(cell, capacityM3s, 10 ** (2 + 5 * random.uniform()), mainLevelsM);
    const donor = cells.downstream.indexOf(cell);
    return donor < 0 || chosen.includes(donor) ? pool : { ...pool, reach: [cell, donor] };
  });
}
