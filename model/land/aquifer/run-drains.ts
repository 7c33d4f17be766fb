import type { Process } from "../../core/part.js";
import { formatDateTime, SECONDS_PER_DAY } from "../../core/time.js";
import { formatLonLat } from "../../terrain/geo/earth.js";
import { inHalves } from "./halving.js";
import type { Plain } from "./plain.js";
import { levelAt } from "./setup.js";

/** Runs the drains through a step in shorter ones, under that step's inflows, withdrawals, weirs and outlet levels. */
export function runDrains(plain: Plain): Process {
  const { nodes, drains, atNodes, state, fluxes, m3PerMm } = plain;
  const { clock } = plain;
  const seconds = plain.stepDays * SECONDS_PER_DAY;
  const substeps = nodes.length > 0 ? Math.ceil(plain.setup.stepMinutes / plain.drainStepMinutes) : 0;
  const drainOf = (node: number): string => nodes[node].reach?.drain ?? "";
  const explain = (node: number): string =>
    `The drain ${JSON.stringify(drainOf(node))} does not converge at ${formatLonLat(nodes[node].position)} in the step from ${formatDateTime(clock.minute)}, ` +
    "however short it is made. Check its width, bed and structures there.";

  function load(): void {
    for (let node = 0; node < nodes.length; node++) {
      const { host, reach, inflowM3s, intakeM3s, level } = nodes[node];
      const enteringM3 = (inflowM3s?.[clock.leapYearDay] ?? 0) * seconds;
      fluxes.drain_inflow_mm[host] = enteringM3 / m3PerMm[host];
      drains.volumeM3[node] = state.channel_mm[host] * m3PerMm[host];
      drains.flowM3s[node] = state.signed_drain_m3s[host];
      drains.inflowM3s[node] = (enteringM3 + atNodes.runoffM3[node] + atNodes.gainedM3[node]) / seconds;
      drains.askedM3s[node] = (intakeM3s?.[clock.leapYearDay] ?? 0) + atNodes.askedByAquiferM3[node] / seconds;
      drains.weirM[node] = reach?.weir?.heightM[clock.leapYearDay] ?? 0;
      if (level !== undefined) drains.beyondM[node] = levelAt(plain, level, clock);
    }
    drains.passedM3.fill(0);
    drains.takenM3.fill(0);
  }

  function save(): void {
    const { discharge_m3s, outflow_mm, transfer_out_mm } = plain.fluxes;
    for (let node = 0; node < nodes.length; node++) {
      const { host, reach, bedM } = nodes[node];
      const takenM3 = drains.takenM3[node];
      // The aquifer and an intake share what there was.
      atNodes.lostM3[node] =
        takenM3 > 0 ? takenM3 * Math.min(1, atNodes.askedByAquiferM3[node] / (drains.askedM3s[node] * seconds)) : 0;
      atNodes.depthM[node] = reach
        ? drains.volumeM3[node] / drains.planM2[node]
        : Math.max(0, drains.beyondM[node] - bedM);
      transfer_out_mm[host] = (takenM3 - atNodes.lostM3[node]) / m3PerMm[host];
      state.channel_mm[host] = drains.volumeM3[node] / m3PerMm[host];
      state.signed_drain_m3s[host] = drains.flowM3s[node];
      discharge_m3s[host] = drains.passedM3[node] / seconds;
      if (!reach) outflow_mm[host] = drains.passedM3[node] / m3PerMm[host];
    }
  }

  return {
    start() {
      drains.roughness = plain.parameters.drain_roughness;
    },
    step() {
      load();
      for (let substep = 0; substep < substeps; substep++) inHalves(seconds / substeps, drains.attempt, explain);
      save();
    },
  };
}
