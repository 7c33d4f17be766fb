import { highWord } from "./elementary.js";

const DEGREE = 5;
/** Of a double's high word, these bits tell apart the numbers within one piece. That leaves 16 pieces to a doubling. */
const PIECE_BITS = 16;
const PIECES_PER_OCTAVE = 2 ** (20 - PIECE_BITS);
const OCTAVES = 128;
const LOWEST = 2 ** (-OCTAVES / 2);
const FIRST_PIECE = highWord(LOWEST) >> PIECE_BITS;
const PIECES = OCTAVES * PIECES_PER_OCTAVE;

/** The coefficients, from the constant up, of the polynomial that meets `equation` at Chebyshev's points in ±`reach`. */
function fitPolynomial(equation: (offset: number) => number, reach: number): number[] {
  const nodes = Array.from({ length: DEGREE + 1 }, (_, i) => reach * Math.cos((Math.PI * (i + 0.5)) / (DEGREE + 1)));
  const terms = nodes.map(equation);
  // Newton's divided differences, which are then multiplied out.
  for (let order = 1; order <= DEGREE; order++)
    for (let i = DEGREE; i >= order; i--) terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - order]);
  for (let order = DEGREE - 1; order >= 0; order--)
    for (let i = order; i < DEGREE; i++) terms[i] -= nodes[order] * terms[i + 1];
  return terms;
}

/**
 * A quick stand-in for a smooth function of a positive number of any size. It is a polynomial on each sixteenth of
 * a doubling, and meets a power law to about 1e-12. Beyond 2⁻⁶⁴ and 2⁶⁴ it calls the function itself.
 */
export function tabulateByOctave(equation: (x: number) => number): (x: number) => number {
  const table = new Float64Array(8 * PIECES);
  for (let piece = 0; piece < PIECES; piece++) {
    const reach = (LOWEST * 2 ** Math.floor(piece / PIECES_PER_OCTAVE)) / PIECES_PER_OCTAVE / 2;
    const middle = reach * (2 * (PIECES_PER_OCTAVE + (piece % PIECES_PER_OCTAVE)) + 1);
    table.set([middle, ...fitPolynomial((offset) => equation(middle + offset), reach)], 8 * piece);
  }
  return (x) => {
    const piece = (highWord(x) >> PIECE_BITS) - FIRST_PIECE;
    if (piece < 0 || piece >= PIECES) return equation(x);
    const at = piece << 3;
    const d = x - table[at];
    const d2 = d * d;
    const upper = table[at + 3] + d * table[at + 4] + d2 * (table[at + 5] + d * table[at + 6]);
    return table[at + 1] + d * table[at + 2] + d2 * upper;
  };
}
