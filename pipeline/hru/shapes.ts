/** What maps draw of a basin of units. A unit has no place of its own, so it takes the outline of its sub-basin. */
import type { Reach } from "../../model/river/reach-network.js";
import type { Cells } from "../../model/terrain/cells.js";
import { type LonLat, offsetM } from "../../model/terrain/geo/earth.js";
import { type MapShapes, RELIEF_LEVELS } from "../../presentation/study.js";
import { boundsAround, roundPosition, shareOutlines } from "../maps/shapes.js";

const CORNERS = 24;

/** Tables give no outlines, so each sub-basin is a disc of its area, and each reach a straight line. */
export function sketchShapes(cells: Cells, reaches: readonly Reach[]): MapShapes {
  const centreOf = ({ cell }: Reach): LonLat => [cells.lon[cell], cells.lat[cell]];
  const discs = reaches.map((reach) => {
    const [lon, lat] = centreOf(reach);
    const [eastM, northM] = offsetM([lon, lat], [lon + 0.001, lat + 0.001]).map((metres) => 1000 * metres);
    const radiusM = Math.sqrt(reach.areaM2 / Math.PI);
    return Array.from({ length: CORNERS }, (_, corner) => {
      const angle = (2 * Math.PI * corner) / CORNERS;
      return roundPosition([lon + (radiusM * Math.sin(angle)) / eastM, lat + (radiusM * Math.cos(angle)) / northM]);
    });
  });
  return {
    bounds: boundsAround(discs),
    ...shareOutlines(cells, reaches, discs),
    outline: discs,
    rivers: reaches
      .filter(({ next }) => next >= 0)
      .map((reach) => ({
        line: [centreOf(reach), centreOf(reaches[reach.next])],
        areaKm2: Number((cells.upstreamAreaM2[reach.cell] / 1e6).toPrecision(3)),
      })),
    relief: { width: 1, height: 1, light: RELIEF_LEVELS[RELIEF_LEVELS.length >> 1] },
    sketched: true,
  };
}
