/** The EPSG codes of each datum in degrees, and of the first of its 19 plane rectangular systems. */
const DATUMS: [name: RegExp, degrees: number, firstZone: number][] = [
  // JGD2024 revised only heights. Its positions are those of JGD2011.
  [/^(?:(?:jgd|日本測地系|測地成果)20(?:11|24)|世界測地系)/, 6668, 6669],
  [/^(?:jgd|日本測地系|測地成果)2000/, 4612, 2443],
  [/^(?:tokyo(?:datum)?|tky|td|旧?日本測地系)/, 4301, 30161],
];
const ZONES = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix".split(" ");
const ZONE = /^(?:japan)?(?:planerectangular(?:cs)?|平面直角座標系?)?(?:zone|第)?(\d{1,2}|[ivx]+?)系?(?:xy)?$/;

/** The EPSG code of a name such as "JGD2024", "Tokyo", "JGD2011 zone 9" or GSI's "fguuid:jgd2011.bl". */
export function japaneseEpsg(name: string): number | undefined {
  const plain = name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/^fguuid:|[\s/_.,()-]/g, "");
  for (const [datum, degrees, firstZone] of DATUMS) {
    if (!datum.test(plain)) continue;
    const rest = plain.replace(datum, "");
    if (rest === "" || rest === "bl") return degrees;
    const numeral = ZONE.exec(rest)?.[1] ?? "";
    const zone = Number(numeral) || ZONES.indexOf(numeral) + 1;
    return zone >= 1 && zone <= ZONES.length ? firstZone + zone - 1 : undefined;
  }
  return undefined;
}
