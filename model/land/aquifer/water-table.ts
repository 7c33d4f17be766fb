/** Moves the water table through a step, tied to the lakes, rivers and drains as they stood when it began. */

import { allocate, type Process } from "../../core/part.js";
import { formatDateTime, SECONDS_PER_DAY } from "../../core/time.js";
import { formatLonLat } from "../../terrain/geo/earth.js";
import { bankConductanceMD, perchedLossM2D } from "./exchange.js";
import { type Aquifer, createGroundwater } from "./groundwater.js";
import { inHalves } from "./halving.js";
import type { Plain } from "./plain.js";
import { levelAt } from "./setup.js";

/** A run starts with this share of the aquifer's thickness saturated. */
const INITIAL_FILL = 0.75;
/** The share of a node's water that one bank may ask for. */
const BANK_SHARE = 0.5;

/** The second process runs after the drains, and takes back from the aquifer what they could not give. */
export function moveWaterTable(plain: Plain): [flow: Process, settle: Process] {
  const { nodes, fixedHeads, baseM, m3PerMm, state, fluxes, drains, atNodes } = plain;
  const { count, areaM2, elevationM, lon, lat } = plain.cells;
  const banks = nodes.flatMap(({ reach }, node) =>
    reach && !reach.lined ? reach.banks.map((bank) => ({ ...bank, node, reach })) : [],
  );
  const tied = [...banks, ...fixedHeads];
  const ties = {
    cell: Int32Array.from(tied, ({ cell }) => cell),
    byThickness: Uint8Array.from(tied, (_, tie) => Number(tie >= banks.length)),
    ...allocate(["levelM", "conductance", "mostInM3D", "passedM3"], tied.length),
  };
  const own = allocate(["conductivityMD", "rechargeMD", "headM", "seepedM3", "leakedM3"], count);
  const aquifer: Aquifer = {
    ...own,
    areaM2,
    baseM,
    groundM: elevationM,
    faces: plain.faces,
    ties,
    porosity: 0.5,
    leakagePerD: 0.5,
  };
  const { conductivityMD, headM } = aquifer;
  const attempt = createGroundwater(aquifer);
  const explain = (cell: number): string =>
    `The groundwater does not converge at ${formatLonLat([lon[cell], lat[cell]])} (cell ${cell}) in the step from ${formatDateTime(plain.clock.minute)}, ` +
    "however short it is made. Check the aquifer's base, conductivity and fixed heads there.";

  /** Eq. 6. Its case is chosen by the water table as the step begins. */
  function tieBanks(): void {
    const { bank_exchange, bed_exchange } = plain.parameters;
    for (let tie = 0; tie < banks.length; tie++) {
      const { cell, distanceM, node, reach } = banks[tie];
      const { host, bedM: startBedM } = nodes[node];
      const heldM3 = state.channel_mm[host] * m3PerMm[host];
      const depthM = heldM3 / drains.planM2[node];
      const bedM = (startBedM + reach.endBedM) / 2;
      const spareM3D =
        BANK_SHARE * (heldM3 / plain.stepDays + Math.abs(state.signed_drain_m3s[host]) * SECONDS_PER_DAY);
      const connected = headM[cell] >= bedM;
      const lossM3D =
        reach.lengthM * perchedLossM2D(reach.widthM, bed_exchange, conductivityMD[cell], depthM, bedM - headM[cell]);
      // A drain that has cut through the aquifer draws it down to its base, and no further.
      ties.levelM[tie] = Math.max(bedM + depthM, baseM[cell]);
      ties.conductance[tie] = connected
        ? reach.lengthM * bankConductanceMD(reach.widthM, bank_exchange, conductivityMD[cell], distanceM)
        : 0;
      ties.mostInM3D[tie] = connected ? spareM3D : Math.min(spareM3D, lossM3D);
    }
  }

  function tieFixedHeads(): void {
    for (const [index, { cell, shape, level }] of fixedHeads.entries()) {
      ties.levelM[banks.length + index] = Math.max(levelAt(plain, level, plain.clock), baseM[cell]);
      ties.conductance[banks.length + index] = conductivityMD[cell] * shape;
      ties.mostInM3D[banks.length + index] = Number.POSITIVE_INFINITY;
    }
  }

  const flow: Process = {
    start() {
      const { aquifer_conductivity_m_d, effective_porosity, leakage_per_d } = plain.parameters;
      conductivityMD.set(plain.conductivityFactor.map((factor) => factor * aquifer_conductivity_m_d));
      Object.assign(aquifer, { porosity: effective_porosity, leakagePerD: leakage_per_d });
      state.groundwater_mm.set(
        baseM.map((base, cell) => 1000 * effective_porosity * INITIAL_FILL * (elevationM[cell] - base)),
      );
    },
    step() {
      for (let cell = 0; cell < count; cell++) {
        headM[cell] = baseM[cell] + (state.groundwater_mm[cell] - state.overdraft_mm[cell]) / (1000 * aquifer.porosity);
        aquifer.rechargeMD[cell] = fluxes.recharge_mm[cell] / (1000 * plain.stepDays);
      }
      for (const sums of [
        aquifer.seepedM3,
        aquifer.leakedM3,
        ties.passedM3,
        atNodes.gainedM3,
        atNodes.askedByAquiferM3,
      ])
        sums.fill(0);
      tieBanks();
      tieFixedHeads();
      inHalves(plain.stepDays, attempt, explain);
      for (let cell = 0; cell < count; cell++) {
        fluxes.seepage_mm[cell] = aquifer.seepedM3[cell] / m3PerMm[cell];
        fluxes.leakage_mm[cell] = aquifer.leakedM3[cell] / m3PerMm[cell];
      }
      for (let tie = 0; tie < banks.length; tie++)
        (ties.passedM3[tie] > 0 ? atNodes.gainedM3 : atNodes.askedByAquiferM3)[banks[tie].node] += Math.abs(
          ties.passedM3[tie],
        );
    },
  };

  const settle: Process = {
    step() {
      fluxes.drain_exchange_mm.fill(0);
      fluxes.boundary_outflow_mm.fill(0);
      for (let tie = 0; tie < tied.length; tie++) {
        const cell = ties.cell[tie];
        const passedM3 = ties.passedM3[tie];
        if (tie >= banks.length) {
          fluxes.boundary_outflow_mm[cell] += passedM3 / m3PerMm[cell];
          continue;
        }
        const { node } = banks[tie];
        const givenM3 = passedM3 < 0 ? passedM3 * (atNodes.lostM3[node] / atNodes.askedByAquiferM3[node]) : passedM3;
        fluxes.drain_exchange_mm[cell] += givenM3 / m3PerMm[cell];
        headM[cell] -= (givenM3 - passedM3) / (aquifer.porosity * areaM2[cell]);
      }
      for (let cell = 0; cell < count; cell++) {
        const waterMm = 1000 * aquifer.porosity * (headM[cell] - baseM[cell]);
        state.groundwater_mm[cell] = Math.max(0, waterMm);
        state.overdraft_mm[cell] = Math.max(0, -waterMm);
        fluxes.water_table_m[cell] = Math.max(headM[cell], baseM[cell]);
        fluxes.water_table_depth_m[cell] = Math.max(0, elevationM[cell] - fluxes.water_table_m[cell]);
      }
    },
  };
  return [flow, settle];
}
