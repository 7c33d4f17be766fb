import { MINUTES_PER_DAY, MS_PER_MINUTE } from "../../model/core/time.js";

/** Parquet's name for each of DuckDB's types that we write. */
const ELEMENTS = {
  BOOLEAN: { type: "BOOLEAN" },
  INTEGER: { type: "INT32" },
  BIGINT: { type: "INT64" },
  DOUBLE: { type: "DOUBLE" },
  VARCHAR: { type: "BYTE_ARRAY", converted_type: "UTF8" },
  DATE: { type: "INT32", converted_type: "DATE" },
  // Times are the basin's own, so no reader may shift them to its zone.
  TIMESTAMP: { type: "INT64", logical_type: { type: "TIMESTAMP", isAdjustedToUTC: false, unit: "MILLIS" } },
} as const;

export type StoredType = keyof typeof ELEMENTS;

export interface StoredColumn {
  name: string;
  type: StoredType;
  /** Null for none. Dates and times are milliseconds. */
  values: unknown[];
}

function encode({ type, values }: StoredColumn): unknown[] {
  if (type !== "DATE" && type !== "TIMESTAMP") return values;
  return (values as (number | null)[]).map((ms) =>
    ms === null ? null : type === "DATE" ? ms / MS_PER_MINUTE / MINUTES_PER_DAY : BigInt(ms),
  );
}

/** What hyparquet-writer's `parquetWriteBuffer` takes. */
export function parquetLayout(columns: readonly StoredColumn[]) {
  return {
    columnData: columns.map((column) => ({ name: column.name, data: encode(column) })),
    schema: [
      { name: "root", num_children: columns.length },
      ...columns.map(({ name, type }) => ({ name, repetition_type: "OPTIONAL" as const, ...ELEMENTS[type] })),
    ],
  };
}
