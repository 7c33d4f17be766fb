/** `downloads.json`: where each downloaded file came from, when, and on what terms. */
import { z } from "zod";
import type { Credit } from "../../presentation/study.js";
import { creditSchema } from "../study/site-schema.js";
import { validate } from "../study/validate.js";
import { YamlFile } from "../study/yaml-file.js";
import { publicUrl } from "./downloader.js";

export const RECORD_FILE = "downloads.json";
export const RECORD_VERSION = 1;

const recordSchema = z.strictObject({
  format: z.literal("suiden-downloads"),
  version: z.literal(RECORD_VERSION, `must be ${RECORD_VERSION}. A later version needs a later suiden`),
  weather_points: z
    .array(z.strictObject({ id: z.string(), lon: z.number(), lat: z.number(), elevation: z.number() }))
    .min(1),
  files: z.array(creditSchema.extend({ file: z.string(), from: z.string(), date: z.iso.date() })),
});
export type DownloadRecord = z.output<typeof recordSchema>;

export function entryOf(file: string, url: string, credit: Credit): DownloadRecord["files"][number] {
  return { file, from: publicUrl(url), date: new Date().toISOString().slice(0, 10), ...credit };
}

export function readRecord(path: string): DownloadRecord {
  const file = new YamlFile(path);
  const placeOf = (keys: Parameters<YamlFile["placeOf"]>[0]): string =>
    file.placeOf(keys) ?? placeOf(keys.slice(0, -1));
  return validate(recordSchema, file.tree, placeOf);
}

export function recordText(record: DownloadRecord): string {
  return `${JSON.stringify(record, null, 2)}\n`;
}

/** One credit for each source, with its files and the days on which they came. */
export function creditsOf({ files }: DownloadRecord): Credit[] {
  const span = (names: string[], between: string): string => [...new Set([names[0], names.at(-1)])].join(between);
  return [...new Set(files.map(({ source }) => source))].map((source) => {
    const own = files.filter((entry) => entry.source === source);
    const [names, dates] = [own.map(({ file }) => file).sort(), own.map(({ date }) => date).sort()];
    const { data, url, terms } = own[0];
    return { data: `${data} (${span(names, " to ")}, downloaded ${span(dates, " to ")})`, source, url, terms };
  });
}
