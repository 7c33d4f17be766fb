/** A soil surface during one storm. */
export interface WettingFront {
  conductivityMmH: number;
  /** ψ Δθ: the suction at the front times the soil's empty share when the storm began. */
  suctionMm: number;
  /** F: what has entered since the storm began. */
  infiltratedMm: number;
}

/** Yoshida eq. 2.8: the depth that has entered when the surface ponds under steady rain. */
export function pondingDepthMm({ conductivityMmH, suctionMm }: WettingFront, rainMmH: number): number {
  return rainMmH > conductivityMmH
    ? (conductivityMmH * suctionMm) / (rainMmH - conductivityMmH)
    : Number.POSITIVE_INFINITY;
}

/** What enters of `waterMm` arriving steadily over `hours`: all until the surface ponds, then eq. 2.7's falling capacity. */
export function infiltrationMm(front: WettingFront, waterMm: number, hours: number): number {
  const beforePondingMm = Math.max(0, pondingDepthMm(front, waterMm / hours) - front.infiltratedMm);
  if (beforePondingMm >= waterMm) return waterMm;
  const restMm = waterMm - beforePondingMm;
  const byGravityMm = front.conductivityMmH * hours * (restMm / waterMm);
  if (front.suctionMm <= 0) return beforePondingMm + byGravityMm;

  // Eq. 2.7 integrated: x − ψΔθ ln(1 + x / (F + ψΔθ)) = K t. It is convex, so Newton's method descends from above.
  const headMm = front.infiltratedMm + beforePondingMm + front.suctionMm;
  let pondedMm = restMm;
  for (let change = pondedMm; change > 1e-10 * restMm; pondedMm -= change) {
    const misfit = pondedMm - front.suctionMm * Math.log1p(pondedMm / headMm) - byGravityMm;
    change = misfit / (1 - front.suctionMm / (headMm + pondedMm));
  }
  return Math.min(waterMm, beforePondingMm + pondedMm);
}
