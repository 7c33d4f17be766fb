/** What the command line and the SQL page know of a table before its rows are read. */
export interface TableInfo {
  name: string;
  meaning: string;
  rows: number;
  columns: ColumnInfo[];
}

export interface ColumnInfo {
  name: string;
  /** As DuckDB names it. */
  type: string;
  unit: string;
  meaning: string;
}

export interface Starter {
  title: string;
  sql: string;
}

/** What the SQL page is built from. */
export interface QueryReport {
  tables: TableInfo[];
  starters: Starter[];
  /** The kinds of observation that the site leaves out. */
  withheld: string[];
  maps: { file: string; bytes: number; meaning: string }[];
}
