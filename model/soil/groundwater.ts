import type { Grid } from "../grid/grid.js";

/** Both stores start as if this much had long been draining through the cell. */
const INITIAL_FLOW_MM_D = 1;
/** Keeps the ratio of the two outflows defined when both vanish. */
const UNDERFLOW_MM = 1e-200;

/** Yoshida eqs. 2.5 and 2.6: a flow that falls exponentially with the deficit. */
export function deficitFlowMm(atSaturationMm: number, deficitMm: number, decayMm: number): number {
  return atSaturationMm * Math.exp(-deficitMm / decayMm);
}

/**
 * The exact outflow over a step from an exponential store under steady inflow.
 * `initialMm` is what would flow out if the rate at the step's start lasted.
 */
export function exponentialOutflowMm(initialMm: number, inflowMm: number, decayMm: number): number {
  const rise = inflowMm / decayMm;
  // Beyond this exp overflows, and the store has long reached its balance with the inflow.
  if (rise > 700) return Math.max(0, inflowMm + decayMm * Math.log(initialMm / inflowMm));
  const growth = rise > 1e-5 ? Math.expm1(rise) / rise : 1 + rise / 2;
  return decayMm * Math.log1p((initialMm / decayMm) * growth);
}

/** Yoshida eqs. 2.4 to 2.6, from upstream down, with the slow store and the deep exchange of the bypass column. */
export function createGroundwater(grid: Grid): () => void {
  const { cells, stepDays, parameters: p } = grid;
  const { downstream, areaM2 } = cells;
  const { deficit_mm, unsaturated_mm, slow_groundwater_mm } = grid.state;
  const { recharge_mm, baseflow_mm, saturation_excess_mm, groundwater_outflow_mm, deep_exchange_mm } = grid.fluxes;
  const { baseflow_decay_mm, groundwater_decay_mm } = p;
  const published = grid.setup.methods.soil === "published";
  const [slowShare, exchange] = published ? [0, 0] : [p.slow_share, p.deep_exchange];
  const slowRelease = -Math.expm1(-stepDays / p.slow_recession_d);
  const slowPassing = 1 - (slowRelease * p.slow_recession_d) / stepDays;
  // Lc and Ls are both the cell's side, twice a hillslope's length, so a flow per metre becomes a depth over that side.
  const asDepthMm = (m2PerDay: number, cell: number): number =>
    (1000 * m2PerDay * stepDays) / (2 * cells.hillslopeLengthM[cell]);
  const maxBaseflowMm = areaM2.map((_, cell) => asDepthMm(p.baseflow_m2_d, cell));
  const maxLateralMm = cells.channelSlope.map((slope, cell) => asDepthMm(p.groundwater_flow_m2_d * slope, cell));
  const fromUpstreamMm = new Float64Array(cells.count);
  deficit_mm.set(
    maxBaseflowMm.map((mm) => Math.max(0, baseflow_decay_mm * Math.log(mm / (INITIAL_FLOW_MM_D * stepDays)))),
  );
  slow_groundwater_mm.fill(slowShare * INITIAL_FLOW_MM_D * p.slow_recession_d);

  return () => {
    fromUpstreamMm.fill(0);
    for (let cell = 0; cell < cells.count; cell++) {
      const toSlowMm = slowShare * recharge_mm[cell];
      const fromSlowMm = slow_groundwater_mm[cell] * slowRelease + toSlowMm * slowPassing;
      slow_groundwater_mm[cell] += toSlowMm - fromSlowMm;

      // The two outflows are integrated as one exponential with their joint slope, and can never exceed saturation's.
      const inflowMm = recharge_mm[cell] - toSlowMm + fromUpstreamMm[cell];
      const seepageMm = deficitFlowMm(maxBaseflowMm[cell], deficit_mm[cell], baseflow_decay_mm) + UNDERFLOW_MM;
      const lateralMm = deficitFlowMm(maxLateralMm[cell], deficit_mm[cell], groundwater_decay_mm);
      const decayMm = (seepageMm + lateralMm) / (seepageMm / baseflow_decay_mm + lateralMm / groundwater_decay_mm);
      const unboundedMm = exponentialOutflowMm(seepageMm + lateralMm, inflowMm, decayMm);
      const outflowMm = Math.min(unboundedMm, maxBaseflowMm[cell] + maxLateralMm[cell]);
      const onwardMm = Math.min(maxLateralMm[cell], outflowMm * (lateralMm / (seepageMm + lateralMm)));

      // Water beyond Ds = 0 returns to the surface, and so does unsaturated water for which no room is left.
      const roomMm = deficit_mm[cell] + outflowMm - inflowMm;
      const returnedMm = Math.max(0, -roomMm);
      deficit_mm[cell] = roomMm + returnedMm;
      const displacedMm = Math.max(0, unsaturated_mm[cell] - deficit_mm[cell]);
      unsaturated_mm[cell] -= displacedMm;
      saturation_excess_mm[cell] += returnedMm + displacedMm;

      const emergingMm = outflowMm - onwardMm + fromSlowMm;
      deep_exchange_mm[cell] = exchange * emergingMm;
      baseflow_mm[cell] = emergingMm + deep_exchange_mm[cell];
      const next = downstream[cell];
      if (next >= 0) fromUpstreamMm[next] += (onwardMm * areaM2[cell]) / areaM2[next];
      else groundwater_outflow_mm[cell] = onwardMm;
    }
  };
}
