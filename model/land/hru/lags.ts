import type { Process } from "../../core/part.js";
import { type Land, releasedShare } from "./land.js";
import { scaledLayers } from "./profile.js";

interface Path {
  lengthM: number;
  slope: number;
  roughness: number;
}

/** Sakaguchi eq. 2.4. Its second term takes the channel's roughness, and its length in km. */
export function concentrationTimeH(overland: Path, channel: Path, areaKm2: number): number {
  const overlandH = (overland.lengthM * overland.roughness) ** 0.6 / (18 * overland.slope ** 0.3);
  return (
    overlandH +
    (0.62 * (channel.lengthM / 1000) * channel.roughness ** 0.75) / (areaKm2 ** 0.125 * channel.slope ** 0.375)
  );
}

/** Sakaguchi eq. 2.15. */
export function lateralTravelD(slopeLengthM: number, greatestConductivityMmH: number): number {
  return (10.4 * slopeLengthM) / greatestConductivityMmH;
}

/** Surface runoff and lateral flow (eq. 2.14) leave their stores, and join all else that a unit sends to its reach. */
export function lagRunoff(land: Land): Process {
  const lateralRelease = new Float64Array(land.count);
  return {
    start() {
      const { cells, parameters: p, stepDays } = land;
      const greatestMmH = land.soils.map((soil) =>
        Math.max(...scaledLayers(soil, p).map((layer) => layer.conductivityMmH)),
      );
      for (const [unit, { reach, soil }] of land.units.entries()) {
        const { cell, areaM2, roughness = p.channel_roughness } = land.reaches[reach];
        const lengthM = cells.hillslopeLengthM[unit] * p.slope_length_factor;
        const hours = concentrationTimeH(
          { lengthM, slope: cells.hillslopeGradient[unit], roughness: land.coverOf[unit].roughness },
          { lengthM: cells.channelLengthM[cell], slope: cells.channelSlope[cell], roughness },
          areaM2 / 1e6,
        );
        land.shared.concentrationH[unit] = hours;
        land.shared.surfaceRelease[unit] = releasedShare((stepDays * p.surface_lag) / hours);
        lateralRelease[unit] = releasedShare(
          stepDays / (p.lateral_lag_factor * lateralTravelD(lengthM, greatestMmH[soil])),
        );
      }
    },
    step() {
      const { surface_lag_mm, lateral_lag_mm } = land.state;
      const { surface_runoff_mm, lateral_flow_mm, water_yield_mm, baseflow_mm, pond_overflow_mm, canal_return_mm } =
        land.fluxes;
      const { surfaceRelease } = land.shared;
      for (let unit = 0; unit < land.count; unit++) {
        const surfaceMm = surface_lag_mm[unit] + surface_runoff_mm[unit];
        const lateralMm = lateral_lag_mm[unit] + lateral_flow_mm[unit];
        const quickMm = surfaceRelease[unit] * surfaceMm;
        const slowMm = lateralRelease[unit] * lateralMm;
        surface_lag_mm[unit] = surfaceMm - quickMm;
        lateral_lag_mm[unit] = lateralMm - slowMm;
        water_yield_mm[unit] = quickMm + slowMm + baseflow_mm[unit] + pond_overflow_mm[unit] + canal_return_mm[unit];
      }
    },
  };
}
