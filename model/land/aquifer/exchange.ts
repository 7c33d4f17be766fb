/** Takeuchi eq. 6: the flow from the aquifer into an unlined drain, through one bank, in m² a day. */

/** The second case grows without bound as the water table nears the bed. */
const LEAST_GAP_M = 0.1;

/** The first case, for each metre that the water table stands above the drain's water. */
export function bankConductanceMD(
  widthM: number,
  coefficient: number,
  conductivityMD: number,
  distanceM: number,
): number {
  return ((widthM / 2) * coefficient * conductivityMD) / distanceM;
}

/** The second and third cases, as a loss from the drain. `gapM` is how far the water table lies below the bed. */
export function perchedLossM2D(
  widthM: number,
  coefficient: number,
  conductivityMD: number,
  depthM: number,
  gapM: number,
): number {
  return depthM > 0 ? (widthM / 2) * coefficient * conductivityMD * (depthM / Math.max(LEAST_GAP_M, gapM) + 1) : 0;
}
