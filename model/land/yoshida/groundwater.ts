import { exp, log, log1p, meanExp } from "../../core/elementary.js";
import { allocate, type Process } from "../../core/part.js";
import type { Groundwater } from "../paddy/ports.js";
import type { Column } from "./column.js";

/** Both stores start as if this much had long been draining through the cell. */
const INITIAL_FLOW_MM_D = 1;

/** Yoshida eqs. 2.5 and 2.6: a flow that falls exponentially with the deficit. */
export function deficitFlowMm(atSaturationMm: number, deficitMm: number, decayMm: number): number {
  return atSaturationMm * exp(-deficitMm / decayMm);
}

/**
 * The exact outflow over a step from an exponential store under steady inflow.
 * `initialMm` is what would flow out if the rate at the step's start lasted.
 */
export function exponentialOutflowMm(initialMm: number, inflowMm: number, decayMm: number): number {
  const rise = inflowMm / decayMm;
  // Beyond this exp overflows, and the store has long reached its balance with the inflow.
  if (rise > 700) return Math.max(0, inflowMm + decayMm * log(initialMm / inflowMm));
  return decayMm * log1p((initialMm / decayMm) * meanExp(rise));
}

/** Eq. 2.5's flow over a step, damped as one linearised implicit step would be, so that a long step stays stable. */
export function lateralOutflowMm(initialMm: number, decayMm: number): number {
  return (initialMm * decayMm) / (decayMm + initialMm);
}

function isPublished({ setup }: Column): boolean {
  return setup.methods.soil === "published";
}

/** Lc and Ls are both the cell's side, twice a hillslope's length, so a flow per metre becomes a depth over that side. */
function asDepthMm({ cells, stepDays }: Column, m2PerDay: number): Float64Array {
  return cells.hillslopeLengthM.map((lengthM) => (1000 * m2PerDay * stepDays) / (2 * lengthM));
}

/** The bypass column's linear store, integrated exactly under steady inflow. */
export function passSlowStore(column: Column): Process {
  return {
    start() {
      const { slow_share, slow_recession_d } = column.parameters;
      if (!isPublished(column))
        column.state.slow_groundwater_mm.fill(slow_share * INITIAL_FLOW_MM_D * slow_recession_d);
    },
    step() {
      const { count, netInflowMm } = column;
      const slowShare = isPublished(column) ? 0 : column.parameters.slow_share;
      const { slow_groundwater_mm } = column.state;
      const { recharge_mm, baseflow_mm } = column.fluxes;
      const recessions = column.stepDays / column.parameters.slow_recession_d;
      const released = 1 - exp(-recessions);
      const passed = 1 - meanExp(-recessions);
      for (let cell = 0; cell < count; cell++) {
        const rechargeMm = recharge_mm[cell];
        const storedMm = slow_groundwater_mm[cell];
        const inflowMm = slowShare * rechargeMm;
        const outflowMm = storedMm * released + inflowMm * passed;
        slow_groundwater_mm[cell] = storedMm + inflowMm - outflowMm;
        baseflow_mm[cell] = outflowMm;
        netInflowMm[cell] = rechargeMm - inflowMm;
      }
    },
  };
}

/** Yoshida eq. 2.5: groundwater follows the surface drainage. */
export function flowBetweenCells(column: Column): Process {
  const own = allocate(["maxLateralMm", "areaRatio"], column.count);
  return {
    start() {
      const { channelSlope, areaM2, downstream } = column.cells;
      own.maxLateralMm.set(
        asDepthMm(column, column.parameters.groundwater_flow_m2_d).map((mm, cell) => mm * channelSlope[cell]),
      );
      own.areaRatio.set(areaM2.map((area, cell) => (downstream[cell] < 0 ? 0 : area / areaM2[downstream[cell]])));
    },
    step() {
      const { maxLateralMm, areaRatio } = own;
      const { netInflowMm } = column;
      const { count, downstream } = column.cells;
      const { deficit_mm } = column.state;
      const { groundwater_flow_mm, groundwater_outflow_mm } = column.fluxes;
      const decayMm = column.parameters.groundwater_decay_mm;
      for (let cell = 0; cell < count; cell++) {
        const onwardMm = lateralOutflowMm(deficitFlowMm(maxLateralMm[cell], deficit_mm[cell], decayMm), decayMm);
        const next = downstream[cell];
        groundwater_flow_mm[cell] = onwardMm;
        netInflowMm[cell] -= onwardMm;
        if (next >= 0) netInflowMm[next] += onwardMm * areaRatio[cell];
        else groundwater_outflow_mm[cell] = onwardMm;
      }
    },
  };
}

/** Yoshida eq. 2.6. Two short loops run faster than one long chain of operations. */
export function seepToChannels(column: Column): Process {
  const own = allocate(["maxSeepageMm"], column.count);
  return {
    start() {
      const { baseflow_m2_d, baseflow_decay_mm } = column.parameters;
      own.maxSeepageMm.set(asDepthMm(column, baseflow_m2_d));
      const initialMm = INITIAL_FLOW_MM_D * column.stepDays;
      column.state.deficit_mm.set(
        own.maxSeepageMm.map((mm) => Math.max(0, baseflow_decay_mm * Math.log(mm / initialMm))),
      );
    },
    step() {
      const { maxSeepageMm } = own;
      const { count, netInflowMm, seepageMm } = column;
      const { deficit_mm } = column.state;
      const decayMm = column.parameters.baseflow_decay_mm;
      for (let cell = 0; cell < count; cell++)
        seepageMm[cell] = deficitFlowMm(maxSeepageMm[cell], deficit_mm[cell], decayMm);
      for (let cell = 0; cell < count; cell++)
        seepageMm[cell] = Math.min(
          maxSeepageMm[cell],
          exponentialOutflowMm(seepageMm[cell], netInflowMm[cell], decayMm),
        );
    },
  };
}

/**
 * Yoshida eq. 2.4. Water beyond Ds = 0 returns to the surface, and so does unsaturated water for which no room
 * is left. The deep exchange is added to what emerges. With `irrigatedMm`, as much emerges without it as
 * irrigation has sent down from the cell's paddies.
 */
export function settleWaterTable(column: Column, irrigatedMm?: Float64Array): Process {
  return {
    step() {
      const { count, netInflowMm, seepageMm } = column;
      const { deficit_mm, unsaturated_mm } = column.state;
      const { baseflow_mm, saturation_excess_mm, deep_exchange_mm } = column.fluxes;
      const exchange = isPublished(column) ? 0 : column.parameters.deep_exchange;
      for (let cell = 0; cell < count; cell++) {
        const outflowMm = seepageMm[cell];
        const roomMm = deficit_mm[cell] + outflowMm - netInflowMm[cell];
        if (roomMm >= unsaturated_mm[cell]) deficit_mm[cell] = roomMm;
        else {
          saturation_excess_mm[cell] += unsaturated_mm[cell] - roomMm;
          deficit_mm[cell] = unsaturated_mm[cell] = Math.max(0, roomMm);
        }
        const emergingMm = baseflow_mm[cell] + outflowMm;
        const exemptMm = irrigatedMm ? Math.min(irrigatedMm[cell], emergingMm) : 0;
        if (irrigatedMm) irrigatedMm[cell] -= exemptMm;
        deep_exchange_mm[cell] = exchange * (emergingMm - exemptMm);
        baseflow_mm[cell] = (1 + exchange) * (emergingMm - exemptMm) + exemptMm;
      }
    },
  };
}

/** Wells deepen the deficit, which has no floor. That lowers the baseflow until recharge has made it up. */
export function groundwaterOf({ state }: Column, irrigatedMm?: Float64Array): Groundwater {
  return {
    draw(cell, mm) {
      state.deficit_mm[cell] += mm;
      return mm;
    },
    irrigated(cell, mm) {
      if (irrigatedMm) irrigatedMm[cell] += mm;
    },
  };
}
