import type { FolderKind } from "./folder.js";

export const RESULTS: FolderKind = {
  marker: "manifest.json",
  format: "suiden-results",
  version: 1,
  contents: "results",
};
