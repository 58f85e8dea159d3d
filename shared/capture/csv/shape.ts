// What is known of a CSV before its rows are read.

export interface Column {
  index: number;
  name: string;
  /** From a unit row, or from brackets after the name. */
  unit: string;
  /** From a radix row. */
  radix: string;
  /** Its cells in the first rows of data. */
  cells: string[];
  /** The dialect knows it to be neither a signal nor the time. */
  isIgnored?: boolean;
}

/** All that stands above the data. */
export interface Heading {
  rows: string[][];
  /** A row to a line, with cells joined by ", ". */
  text: string;
}

/** What sets one tool's export apart. The general rules of `layout.ts` read everything else, listed here or not. */
export interface Dialect {
  name: string;
  /** Matched against all that stands above the data, a row to a line, with cells joined by ", ". */
  signature: RegExp;
  /** Finds the channel names where the header row does not hold them. */
  names?: RegExp;
  /**
   * `samples`: the first column counts samples, whatever it says. `rebuilt`: times come from the stated interval.
   * `sigrok`: the unit follows from the rate, and the period may be truncated.
   */
  time?: 'samples' | 'rebuilt' | 'sigrok';
  /** Columns that are not signals. */
  ignore?: RegExp;
  /** Gives the columns their names and units, where no header row does. */
  relabel?: (columns: Column[], heading: Heading) => Column[];
}

export interface Layout {
  dialect?: Dialect;
  delimiter: string;
  /** The lines above the data. */
  headLines: number;
  columns: Column[];
  /** Cells that a row may have: the header can name columns, such as remarks, that most rows leave empty. */
  mostCells: number;
  rateHz?: number;
  /** The time of the first row, where the header gives it. */
  start?: number;
}
