/** A smooth function, tabulated once and read by linear interpolation. Beyond its range it holds its end values. */
export class Curve {
  private readonly values: Float64Array;
  private readonly pointsPerUnit: number;

  constructor(
    private readonly from: number,
    private readonly to: number,
    private readonly intervals: number,
  ) {
    this.pointsPerUnit = intervals / (to - from);
    this.values = new Float64Array(intervals + 2);
  }

  tabulate(equation: (x: number) => number): this {
    for (let point = 0; point < this.values.length; point++) {
      this.values[point] = equation(Math.min(this.to, this.from + point / this.pointsPerUnit));
    }
    return this;
  }

  at(x: number): number {
    const position = (x - this.from) * this.pointsPerUnit;
    if (!(position >= 0 && position <= this.intervals)) return this.values[position < 0 ? 0 : this.intervals];
    const point = position | 0;
    const below = this.values[point];
    return below + (this.values[point + 1] - below) * (position - point);
  }
}
