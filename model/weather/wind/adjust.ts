import { InputError } from "../../core/errors.js";
import type { AirMesh, Flow } from "./air-mesh.js";
import { flatGroundSolver } from "./flat-ground.js";
import { LAYERS } from "./layers.js";

/** The share of the first guess's divergence that may remain. */
const TOLERANCE = 1e-4;
const MAX_ITERATIONS = 1000;

/**
 * Usutani 3(1): the least change that frees a wind of divergence is the gradient of a potential, the Lagrange
 * multiplier. Its Poisson equation is solved by preconditioned conjugate gradients.
 */
export function solvePotential(mesh: AirMesh, guess: Flow): Float64Array {
  const [potential, residual, direction, work] = Array.from({ length: 4 }, () => new Float64Array(mesh.boxes));
  const [change, precondition] = [mesh.allocateFlow(), flatGroundSolver(mesh)];
  mesh.outflow(guess, residual);
  const enough = TOLERANCE * divergenceNorm(residual, mesh.thickness);
  let previous = Infinity;
  for (let iteration = 0; divergenceNorm(residual, mesh.thickness) > enough; iteration++) {
    if (iteration === MAX_ITERATIONS)
      throw new InputError(
        "wind: the ground is too steep for the wind to be solved. Raise wind.vertical_ratio, or use larger cells.",
      );
    precondition(residual, work);
    const product = dot(residual, work);
    const kept = product / previous;
    for (let box = 0; box < work.length; box++) direction[box] = work[box] + kept * direction[box];
    previous = product;
    mesh.gradient(direction, change);
    mesh.outflow(change, work);
    const step = -product / dot(direction, work);
    for (let box = 0; box < work.length; box++) {
      potential[box] += step * direction[box];
      residual[box] += step * work[box];
    }
  }
  return potential;
}

/** The root mean square of the divergence over the air's volume, in 1/s. */
export function rmsDivergence(mesh: AirMesh, flow: Flow, spacingM: number): number {
  const net = new Float64Array(mesh.boxes);
  mesh.outflow(flow, net);
  const volume = (mesh.width - 2) * (mesh.height - 2) * mesh.thickness.reduce((a, b) => a + b);
  return divergenceNorm(net, mesh.thickness) / Math.sqrt(volume) / spacingM;
}

function divergenceNorm(net: Float64Array, thickness: Float64Array): number {
  let total = 0;
  for (let layer = 0; layer < LAYERS; layer++) {
    let sum = 0;
    for (let box = layer; box < net.length; box += LAYERS) sum += net[box] * net[box];
    total += sum / thickness[layer];
  }
  return Math.sqrt(total);
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
