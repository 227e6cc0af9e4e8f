import { parseCell } from '../../storage/tsv.js';

/** A file that is read by offset: on disk for the server, in memory for report.html. */
export interface Bytes {
  size: number;
  read(from: number, to: number): Uint8Array;
}

export const NEWLINE = 10;
const SCAN_BYTES = 1 << 22;
const ROWS_AT_ONCE = 4096;
const decoder = new TextDecoder();

/** Reads a file's lines by their numbers, and keeps only where they start. */
export class LineFile {
  private readonly starts = [0];
  private header?: string[];

  constructor(private readonly bytes: Bytes) {
    for (let from = 0; from < bytes.size; from += SCAN_BYTES) {
      const chunk = bytes.read(from, Math.min(bytes.size, from + SCAN_BYTES));
      for (let at = chunk.indexOf(NEWLINE); at >= 0; at = chunk.indexOf(NEWLINE, at + 1)) {
        this.starts.push(from + at + 1);
      }
    }
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** As many of the lines `from` up to `to` as there are. */
  lines(from: number, to: number): string[] {
    if (from >= Math.min(to, this.count)) return [];
    const end = this.starts[Math.min(to, this.count)] - 1;
    return decoder.decode(this.bytes.read(this.starts[from], end)).split('\n');
  }

  /** Of a JSON Lines file. */
  value<Value>(index: number): Value | undefined {
    const line = this.lines(index, index + 1).at(0);
    return line === undefined ? undefined : (JSON.parse(line) as Value);
  }

  /** Of a table, whose header is no row. */
  get rowCount(): number {
    return Math.max(0, this.count - 1);
  }

  *rows(from = 0, to = this.rowCount): Generator<Record<string, string>> {
    const names = (this.header ??= this.lines(0, 1).flatMap((line) => line.split('\t')));
    for (let first = from; first < to; first += ROWS_AT_ONCE) {
      for (const line of this.lines(first + 1, Math.min(to, first + ROWS_AT_ONCE) + 1)) {
        const row: Record<string, string> = {};
        line.split('\t').forEach((cell, column) => (row[names[column]] = parseCell(cell)));
        yield row;
      }
    }
  }

  /** Of a table whose rows are grouped by their first cell: each group's rows, `from` up to `to`. */
  groups(): Map<string, [from: number, to: number]> {
    const groups = new Map<string, [number, number]>();
    let start = '\n';
    let range: [number, number];
    for (let first = 0; first < this.rowCount; first += ROWS_AT_ONCE) {
      this.lines(first + 1, first + ROWS_AT_ONCE + 1).forEach((line, offset) => {
        if (!line.startsWith(start)) {
          start = line.slice(0, line.indexOf('\t') + 1);
          groups.set(parseCell(start.slice(0, -1)), (range = [first + offset, first + offset]));
        }
        range[1]++;
      });
    }
    return groups;
  }
}
