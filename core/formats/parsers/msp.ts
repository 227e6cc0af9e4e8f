import { addFault, newRecord, type SpectrumRecord, TRUNCATED } from '../record.js';
import { quote } from '../strings.js';
import { type Field, fieldOf, Fields } from '../vocabulary/fields.js';
import { LineParser } from './lines.js';
import { checkPeakCount, readPeakLine, readPeaks, startsWithDigit } from './peak-lines.js';

const KEY_VALUE = /^((?:MS:\d+\|)?[A-Za-z_][^:=]{0,80})[:=]/;
/** mzVault states the polarity as a term without a value. */
const POLARITY_TERM = /^MS:\d+\|(\w+) scan$/i;
/** NIST's older libraries keep these keys among the synonyms, as in `Synon: $:03[M+H]+`. */
const TAGGED_SYNONYMS = new Map(
  Object.entries({
    '$:00': 'spectrum type',
    '$:03': 'adduct',
    '$:05': 'energy',
    '$:06': 'instrument type',
    '$:11': 'polarity',
    '$:28': 'inchikey',
  }),
);
/** MoNA's `"precursor type=[M+H]+"` and NIST's `Parent=428.31`. */
const COMMENT_ITEM = /"([^"=]{1,40})=([^"]*)"|(?:^|\s)(Parent)=([\d.]+)/g;

/** NIST lets blanks alone part the peaks of a line: `28 69 29 250 30 7`. Rising m/z tells them from extra columns. */
function splitRow(line: string): string[] {
  const pairs = /^[\d.\s]+$/.test(line) ? (line.match(/\S+(?:\s+\S+)?/g) ?? []) : [];
  const isRow = pairs.every(
    (pair, at) => /\s/.test(pair) && (at === 0 || parseFloat(pair) > parseFloat(pairs[at - 1])),
  );
  return pairs.length > 1 && isRow ? pairs : [line];
}

/** NIST's MSP and MS-FINDER's .mat: `Key: value` lines, `Num Peaks`, then the peaks. */
export class MspParser extends LineParser {
  private record?: SpectrumRecord;
  /** What the peak lists of one .mat compound share. */
  private shared = new Fields();
  private block = 0;
  private firstKey = '';
  private isInPeaks = false;
  private followsBlank = false;
  private lastField?: Field;

  protected read(line: string): void {
    if (this.record && this.isInPeaks && startsWithDigit(line)) {
      for (const part of splitRow(line)) readPeakLine(this.record, part, this.line);
    } else if (line !== '' && !line.startsWith('#') && !line.startsWith('//')) {
      const key = KEY_VALUE.exec(line)?.[1];
      const polarity = POLARITY_TERM.exec(line)?.[1];
      if (polarity) this.readKey('polarity', polarity);
      else if (key === undefined) this.readOther(line);
      else this.readKey(key, line.slice(key.length + 1));
    }
    this.followsBlank = line === '';
  }

  protected openPeakList(): SpectrumRecord | undefined {
    return this.isInPeaks && !this.followsBlank ? this.record : undefined;
  }

  protected finish(isCut: boolean, endsMidLine: boolean): void {
    if (this.record && (isCut || !this.isInPeaks)) this.record.refusal = TRUNCATED;
    this.emit(endsMidLine);
  }

  private readKey(key: string, value: string): void {
    const field = fieldOf(key);
    const opensList = /^mstype$/i.test(key);
    const isNextList = opensList && this.record?.block !== undefined;
    const isRepeated = field !== undefined && field !== 'comment' && this.record?.fields.get(field) !== undefined;
    const opensRecord = this.isInPeaks
      ? !isNextList && (this.followsBlank || isRepeated || field === 'name')
      : this.followsBlank && isRepeated && (field === 'name' || key === this.firstKey);
    if (opensRecord || !this.record) {
      this.emit();
      this.shared = new Fields();
      this.block = this.line;
      this.firstKey = key;
    } else if (isNextList && this.isInPeaks) {
      this.emit();
    }
    this.record ??= newRecord(this.position, new Fields(this.shared));
    if (opensList) this.record.block = this.block;
    (opensList || field === 'peakCount' ? this.record.fields : this.shared).add(key, value);
    if (field === 'comment') this.readComment(value);
    if (/^synon$/i.test(key)) this.readSynonym(value.trim());
    if (field === 'peakCount') {
      // What looked like peaks before this line was wrapped text.
      this.record.mz.length = this.record.intensity.length = 0;
      this.isInPeaks = true;
    }
    this.lastField = field;
  }

  private readComment(comment: string): void {
    for (const item of comment.matchAll(COMMENT_ITEM)) this.shared.addFallback(item[1] ?? item[3], item[2] ?? item[4]);
  }

  private readSynonym(synonym: string): void {
    const key = TAGGED_SYNONYMS.get(synonym.slice(0, 4));
    if (key) this.shared.addFallback(key, synonym.slice(4));
  }

  private readOther(line: string): void {
    const record = this.record;
    if (!record || (this.isInPeaks && this.followsBlank)) {
      this.sink.stray({ position: this.position, reason: `text outside any record: ${quote(line)}` });
    } else if (this.isInPeaks) {
      readPeakLine(record, line, this.line);
    } else if (readPeaks(record, line)) {
      this.isInPeaks = true;
    } else if (this.lastField === 'name') {
      this.shared.set('name', `${this.shared.get('name') ?? ''} ${line}`);
      addFault(record, this.line, `wrapped name: ${quote(line)} was joined to the line before`);
    } else if (this.lastField !== 'comment') {
      addFault(record, this.line, `unreadable line: ${quote(line)}`);
    }
  }

  private emit(mayBeCut = false): void {
    if (this.record) {
      checkPeakCount(this.record, mayBeCut);
      this.sink.spectrum(this.record);
    }
    this.record = undefined;
    this.isInPeaks = false;
  }
}
