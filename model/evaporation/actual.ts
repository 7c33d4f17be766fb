import type { Grid } from "../grid/grid.js";
import { rootZoneCapacityMm } from "../soil/root-zone.js";
import { weighByLandUse } from "../terrain/cells.js";
import { type Clock, inSeason } from "../time.js";
import type { CellWeather } from "../weather/cell-weather.js";

/** Yoshida eq. 2.17's Sr/Srmax, which is a threshold of 1: the share of the demand that the soil can meet. */
export function waterStress(wetness: number, threshold: number): number {
  return Math.min(1, wetness / threshold);
}

export interface Evaporation {
  /** Wets the canopy with rain and melt, dries it, and lets the rest through. */
  fromCanopy(clock: Clock): void;
  /** Meets what is left of the demand from the root zone. */
  fromRootZone(): void;
}

/** Yoshida eqs. 2.16 and 2.17: each land use evaporates from its share of the cell, and open water without stress. */
export function createEvaporation(grid: Grid, weather: CellWeather): Evaporation {
  const { cells, stepDays, parameters: p } = grid;
  const { canopy_mm, root_zone_mm } = grid.state;
  const { rain_mm, melt_mm, throughfall_mm, reference_et_mm, evapotranspiration_mm } = grid.fluxes;
  const { riceSeason, methods } = grid.setup;
  const { referenceEtMmD } = weather;
  const published = methods.soil === "published";
  const threshold = published ? 1 : p.et_wetness_threshold;
  const capacityMm = rootZoneCapacityMm(grid);
  const cropCoefficients = (paddy: number): Float64Array =>
    weighByLandUse(cells, (use) => {
      const dry = { forest: p.kc_forest, upland: p.kc_upland, abandoned_paddy: p.kc_upland, urban: p.kc_urban };
      return { ...dry, paddy, rainfed_paddy: paddy, water: 0 }[use];
    });
  const [growing, fallow] = [cropCoefficients(p.kc_rice), cropCoefficients(p.kc_fallow)];
  const { water } = cells.landUse;
  const canopyCapacityMm = water.map((share) => p.interception_mm * (1 - share));
  const demandMm = new Float64Array(cells.count);

  return {
    fromCanopy(clock) {
      const kc = inSeason(clock.calendarDay, riceSeason.first, riceSeason.last) ? growing : fallow;
      for (let cell = 0; cell < cells.count; cell++) {
        reference_et_mm[cell] = referenceEtMmD[cell] * stepDays;
        const potentialMm = kc[cell] * reference_et_mm[cell];
        const wetMm = canopy_mm[cell] + rain_mm[cell] + melt_mm[cell];
        const driedMm = published ? 0 : Math.min(wetMm, potentialMm);
        canopy_mm[cell] = published ? 0 : Math.min(wetMm - driedMm, canopyCapacityMm[cell]);
        throughfall_mm[cell] = wetMm - driedMm - canopy_mm[cell];
        evapotranspiration_mm[cell] = driedMm;
        demandMm[cell] = potentialMm - driedMm;
      }
    },
    fromRootZone() {
      for (let cell = 0; cell < cells.count; cell++) {
        const fromLandMm = demandMm[cell] * waterStress(root_zone_mm[cell] / capacityMm[cell], threshold);
        const takenMm = Math.min(root_zone_mm[cell], fromLandMm + water[cell] * reference_et_mm[cell]);
        root_zone_mm[cell] -= takenMm;
        evapotranspiration_mm[cell] += takenMm;
      }
    },
  };
}
