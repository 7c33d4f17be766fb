import { allocate } from "../../core/part.js";
import type { Relief } from "./lattice.js";
import { LAYERS, SPAN_M, THICKNESS_M } from "./layers.js";

/** In m/s, on the east, north and top faces of each box. Boxes go up each square's column, then square by square. */
export type Flow = Record<"east" | "north" | "up", Float64Array>;

/**
 * Finite volumes over the ground, with lengths in squares. Air crosses the top and the sides, but not the ground.
 * The outer ring of columns lies beyond the sides, and its potential is 0.
 */
export class AirMesh {
  readonly width: number;
  readonly height: number;
  readonly boxes: number;
  readonly thickness: Float64Array;
  readonly span: Float64Array;
  /** A layer's own part in the wind along its top. The layer above has the rest. */
  private readonly ownPart: Float64Array;
  private readonly eastSlope: Float64Array;
  private readonly northSlope: Float64Array;
  private readonly rise: Float64Array;

  /** `verticalRatio` is α: how readily the vertical wind is adjusted, against the horizontal. */
  constructor(
    { width, height, spacingM, groundM }: Relief,
    readonly verticalRatio: number,
  ) {
    [this.width, this.height, this.boxes] = [width, height, width * height * LAYERS];
    this.thickness = Float64Array.from(THICKNESS_M, (m) => m / spacingM);
    this.span = Float64Array.from(SPAN_M, (m) => m / spacingM);
    this.ownPart = Float64Array.from(SPAN_M, (m, layer) => 1 - (THICKNESS_M[layer + 1] ?? 0) / 2 / m);
    [this.eastSlope, this.northSlope] = [new Float64Array(groundM.length), new Float64Array(groundM.length)];
    for (let square = 0; square < groundM.length - width; square++) {
      this.eastSlope[square] = (groundM[square + 1] - groundM[square]) / spacingM;
      this.northSlope[square] = (groundM[square + width] - groundM[square]) / spacingM;
    }
    this.rise = new Float64Array(this.boxes);
  }

  allocateFlow(): Flow {
    return allocate(["east", "north", "up"], this.boxes);
  }

  /** What leaves each inner box, in m/s over a square's area. */
  outflow({ east, north, up }: Flow, net: Float64Array): void {
    const { width, height, thickness, ownPart, eastSlope, northSlope } = this;
    const stride = width * LAYERS;
    for (let row = 1; row < height - 1; row++) {
      for (let square = row * width + 1; square < (row + 1) * width - 1; square++) {
        const eastward = eastSlope[square] / 2;
        const westward = eastSlope[square - 1] / 2;
        const northward = northSlope[square] / 2;
        const southward = northSlope[square - width] / 2;
        let climbBelow = 0;
        let box = square * LAYERS;
        for (let layer = 0; layer < LAYERS; layer++, box++) {
          const e = east[box];
          const w = east[box - LAYERS];
          const n = north[box];
          const s = north[box - stride];
          // The vertical wind that would keep this layer's air on its slope.
          const climb = eastward * e + westward * w + northward * n + southward * s;
          net[box] = thickness[layer] * (e - w + n - s);
          if (layer > 0) {
            const throughFloor = up[box - 1] - climb - ownPart[layer - 1] * (climbBelow - climb);
            net[box - 1] += throughFloor;
            net[box] -= throughFloor;
          }
          climbBelow = climb;
        }
        net[box - 1] += up[box - 1] - climbBelow;
      }
    }
  }

  /** The wind that a potential adds: its gradient at constant height. As the adjoint of `outflow`, it changes the wind least. */
  gradient(potential: Float64Array, { east, north, up }: Flow): void {
    const { width, height, span, rise, eastSlope, northSlope } = this;
    const [stride, vertical] = [width * LAYERS, this.verticalRatio ** 2];
    for (let box = 0; box < potential.length; ) {
      let below = 0;
      for (let layer = 0; layer < LAYERS; layer++, box++) {
        const above = ((layer < LAYERS - 1 ? potential[box + 1] : 0) - potential[box]) / span[layer];
        up[box] = vertical * above;
        rise[box] = layer === 0 ? above : (above + below) / 2;
        below = above;
      }
    }
    for (let square = 0, box = 0; square < width * (height - 1); square++) {
      const eastward = eastSlope[square] / 2;
      const northward = northSlope[square] / 2;
      for (let layer = 0; layer < LAYERS; layer++, box++) {
        east[box] = potential[box + LAYERS] - potential[box] - eastward * (rise[box] + rise[box + LAYERS]);
        north[box] = potential[box + stride] - potential[box] - northward * (rise[box] + rise[box + stride]);
      }
    }
  }
}
