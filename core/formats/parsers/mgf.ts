import { addFault, newRecord, quote, type SpectrumRecord, TRUNCATED } from '../record.js';
import { fieldOf, Fields } from '../vocabulary/fields.js';
import { LineParser } from './lines.js';
import { readPeakLine, readPeaks, startsWithDigit } from './peak-lines.js';

const MARK = /^(BEGIN|END)[ _\t]*IONS\b/i;
const COMMENT = /^[#;!/]/;
const KEY_VALUE = /^[A-Za-z_][\w .#/()[\]:$-]{0,80}\s*=/;

/** What the keys before the first block may set for all blocks. An id or a name there describes the file. */
const FILE_WIDE = [
  'charge',
  'polarity',
  'adduct',
  'level',
  'energy',
  'instrument',
  'instrumentType',
  'license',
] as const;

/** Mascot generic format: `KEY=value` lines and peaks, between BEGIN IONS and END IONS. */
export class MgfParser extends LineParser {
  private readonly defaults = new Fields();
  private record?: SpectrumRecord;
  /** Keys outside a block wait in a record of their own: peaks will show that its BEGIN IONS is missing. */
  private hasBegun = false;
  private isHeader = true;
  private followsName = false;

  protected read(line: string): void {
    if (this.record && this.record.mz.length > 0 && startsWithDigit(line)) {
      return readPeakLine(this.record, line, this.line);
    }
    if (line === '' || COMMENT.test(line)) return;
    if (KEY_VALUE.test(line)) return this.readKey(line);
    const mark = MARK.exec(line)?.[1].toUpperCase();
    if (mark === 'BEGIN') this.begin();
    else if (mark === 'END') this.endBlock();
    else this.readOther(line);
  }

  protected finish(isCut: boolean, endsMidLine: boolean): void {
    if (this.record && (isCut || endsMidLine)) this.record.refusal = TRUNCATED;
    this.closeUnended();
  }

  private readKey(line: string): void {
    const equals = line.indexOf('=');
    const key = line.slice(0, equals);
    const field = fieldOf(key);
    // A key may follow the peaks, but one that the block already has belongs to the next block.
    if (this.record?.mz.length && field && this.record.fields.states(field)) this.closeUnended();
    this.record ??= newRecord(this.position, new Fields(this.defaults));
    this.record.fields.add(key, line.slice(equals + 1));
    this.followsName = field === 'name';
  }

  private readOther(line: string): void {
    const record = this.record ?? newRecord(this.position, new Fields(this.defaults));
    const isPeak = readPeaks(record, line);
    if (isPeak) {
      this.record = record;
    } else if (!this.record) {
      this.sink.stray({ position: this.position, reason: `text outside any record: ${quote(line)}` });
    } else if (this.followsName && !/^\d+[.,]\d{2}/.test(line)) {
      record.fields.set('name', `${record.fields.get('name') ?? ''} ${line}`);
      addFault(record, this.line, `wrapped name: ${quote(line)} was joined to the line before`);
    } else {
      const cause = record.mz.length > 0 || startsWithDigit(line) ? 'damaged peak line' : 'unreadable line';
      addFault(record, this.line, `${cause}: ${quote(line)}`);
    }
    if (isPeak) this.followsName = false;
  }

  private begin(): void {
    this.closeUnended();
    this.record = newRecord(this.position, new Fields(this.defaults));
    this.hasBegun = true;
    this.isHeader = false;
  }

  private endBlock(): void {
    if (this.record) this.emit(this.record);
    else this.sink.stray({ position: this.position, reason: 'text outside any record: "END IONS"' });
  }

  private closeUnended(): void {
    const record = this.record;
    if (!record) return;
    if (this.hasBegun || record.mz.length > 0 || record.fields.get('precursorMz')) {
      addFault(record, this.line, `missing END IONS: for the block at ${record.position}`);
      return this.emit(record);
    }
    if (this.isHeader) for (const field of FILE_WIDE) this.defaults.set(field, record.fields.get(field) ?? '');
    else this.sink.stray({ position: record.position, reason: 'text outside any record: keys between two blocks' });
    for (const fault of record.faults) this.sink.stray(fault);
    this.record = undefined;
  }

  private emit(record: SpectrumRecord): void {
    if (!this.hasBegun) record.faults.push({ position: record.position, reason: 'missing BEGIN IONS' });
    this.record = undefined;
    this.hasBegun = this.isHeader = this.followsName = false;
    this.sink.spectrum(record);
  }
}
