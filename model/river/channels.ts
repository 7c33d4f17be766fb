import type { Values } from "../core/parameter-spec.js";
import { allocate, declare, type Fields, type Port, type Process } from "../core/part.js";
import { SECONDS_PER_DAY } from "../core/time.js";
import type { Frame } from "../terrain/frame.js";
import { channelCoefficient, loadPerWater, MANNING_EXPONENT, outflowShare } from "./kinematic-wave.js";
import type { RIVER_PARAMETERS } from "./parameters.js";
import { RIVER_FLUXES, RIVER_STATE, type River, type RiverWorks } from "./river.js";

/** This little runs off at once, which spares dry channels the solve. */
const TRICKLE_M3 = 1e-9;

/** What land gives to the channel of each cell, as depths over the cell. */
export interface Runoff {
  /** In one substep. */
  lateralMm: Port;
  /** From canals, over the whole step. */
  returnMm: Port;
}

type RiverFrame = Frame<object, Values<typeof RIVER_PARAMETERS>>;
interface Channels extends RiverFrame, Runoff, Fields<typeof RIVER_STATE, typeof RIVER_FLUXES> {}

/** A cell's channel holds this times Q^0.6, in m³. */
function retention({ cells, parameters }: RiverFrame, cell: number): number {
  const { channelLengthM, channelSlope, channelWidthM } = cells;
  return (
    channelLengthM[cell] * channelCoefficient(parameters.channel_roughness, channelSlope[cell], channelWidthM[cell])
  );
}

/** A river with a channel in each cell, routed as a kinematic wave. */
export function createChannels(frame: RiverFrame, { lateralMm, returnMm }: Runoff): River {
  const channels: Channels = { ...frame, ...declare(RIVER_STATE, RIVER_FLUXES, frame.count), lateralMm, returnMm };
  return {
    ...channels,
    channelMm: channels.state.channel_mm,
    steadyM3: (cell, flowM3s) => retention(frame, cell) * flowM3s ** MANNING_EXPONENT,
    runoffMm: (cell) => lateralMm[cell],
    addOutflow(cell, m3) {
      channels.fluxes.discharge_m3s[cell] += m3 / (frame.stepDays * SECONDS_PER_DAY);
    },
    route: (works) => routeChannels(channels, works),
  };
}

/** Yoshida eqs. 2.11 to 2.13, cell by cell from upstream, through the works in the way. */
function routeChannels(channels: Channels, works?: RiverWorks): Process {
  const own = allocate(["loadPerM3", "m3PerMm", "fromUpstreamM3"], channels.count);
  own.m3PerMm.set(channels.cells.areaM2.map((areaM2) => areaM2 / 1000));
  const sites = works?.sites ?? new Uint8Array(channels.count);
  return {
    start() {
      const seconds = (channels.stepDays * SECONDS_PER_DAY) / channels.setup.routingSubsteps;
      for (let cell = 0; cell < channels.count; cell++)
        own.loadPerM3[cell] = loadPerWater(retention(channels, cell) / seconds ** MANNING_EXPONENT);
    },
    step(substep) {
      const { loadPerM3, m3PerMm, fromUpstreamM3 } = own;
      const { count, downstream } = channels.cells;
      const { channel_mm } = channels.state;
      const { discharge_m3s, outflow_mm } = channels.fluxes;
      const part = 1 / channels.setup.routingSubsteps;
      const { lateralMm, returnMm } = channels;
      const perSecond = 1 / (channels.stepDays * SECONDS_PER_DAY);
      fromUpstreamM3.fill(0);
      if (substep === 0) {
        discharge_m3s.fill(0);
        outflow_mm.fill(0);
      }
      for (let cell = 0; cell < count; cell++) {
        const perMm = m3PerMm[cell];
        const waterM3 = (channel_mm[cell] + lateralMm[cell] + returnMm[cell] * part) * perMm + fromUpstreamM3[cell];
        let leavingM3 = waterM3 > TRICKLE_M3 ? waterM3 * outflowShare(waterM3 * loadPerM3[cell]) : waterM3;
        channel_mm[cell] = (waterM3 - leavingM3) / perMm;
        // The plus keeps the compiler from boxing this number in every cell.
        if (sites[cell] !== 0 && works) leavingM3 = +works.pass(cell, leavingM3);
        discharge_m3s[cell] += leavingM3 * perSecond;
        const next = downstream[cell];
        if (next >= 0) fromUpstreamM3[next] += leavingM3;
        else outflow_mm[cell] += leavingM3 / perMm;
      }
    },
  };
}
