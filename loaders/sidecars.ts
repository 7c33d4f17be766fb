import type { Source } from "./source.js";
import { decodeText } from "./text.js";

export const SIDECARS = ["prj", "dbf", "cpg"] as const;

/** Adds the files of the same name, which `beside` gives by their extension. */
export function withSidecars(source: Source, beside: (extension: string) => Uint8Array | undefined): Source {
  const [prj, dbf, cpg] = SIDECARS.map(beside);
  const text = (bytes?: Uint8Array): string | undefined =>
    (bytes && decodeText({ name: source.name, bytes }).trim()) || undefined;
  return { ...source, prj: text(prj), dbf, cpg: text(cpg) };
}
