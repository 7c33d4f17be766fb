import { z } from "zod";
import { PAPER_BASINS, type PaperBasin } from "../../presentation/claims.js";
import { files, text } from "./values.js";

/** Observations that a site can leave out, by the keys that give their files, and what its notice calls them. */
export const SHARED_OBSERVATIONS: Record<string, string> = {
  weather: "the stations' weather and snow depths",
  flow: "observed flow and stage",
};

export const creditSchema = z.strictObject({
  data: text.describe("What is credited, such as the weather"),
  source: text.describe("Who made or published it"),
  url: z
    .url({ protocol: /^https?$/, error: "must be a web address that starts with http:// or https://" })
    .optional()
    .describe("Its web address"),
  terms: text.optional().describe("Its licence or terms of use"),
});

export const siteSchema = (observations: string[]) =>
  z.strictObject({
    title: text.optional().describe("The [site's](../guides/site.md) title. Without it, the study's name"),
    authors: z
      .union([text, z.array(text)], "must be a name or a list of names")
      .transform((names) => [names].flat())
      .optional()
      .describe("A name, or a list of them"),
    credits: z.array(creditSchema).default([]),
    pages: files.optional().describe("Your own Markdown pages, in the sidebar's order"),
    files: files.optional().describe("The images, data and modules that those pages load"),
    withhold: z
      .array(z.enum(observations))
      .default([])
      .describe("Observations that may not be redistributed, which the site then leaves out"),
    same_basin: z
      .enum(Object.keys(PAPER_BASINS) as PaperBasin[])
      .optional()
      .describe("The papers' basin that this is a study of, whose published results the review then judges"),
  });

export function isWithheld<Of extends { site?: { withhold: string[] } }>(
  { site }: Of,
  key: keyof Of & string,
): boolean {
  return site?.withhold.includes(key) ?? false;
}
