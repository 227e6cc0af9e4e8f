import { addFault, newRecord, type SpectrumRecord, TRUNCATED } from '../record.js';
import { quote } from '../strings.js';
import { type Field, fieldOf, Fields } from '../vocabulary/fields.js';
import { LineParser } from './lines.js';
import { checkPeakCount, readPeakLine, readPeaks, startsWithDigit } from './peak-lines.js';

const KEY_VALUE = /^([A-Za-z_][^:=]{0,80})[:=]/;
/** MoNA's `"precursor type=[M+H]+"` and NIST's `Parent=428.31`. */
const COMMENT_ITEM = /"([^"=]{1,40})=([^"]*)"|(?:^|\s)(Parent)=([\d.]+)/g;

/** NIST's MSP and MS-FINDER's .mat: `Key: value` lines, `Num Peaks`, then the peaks. */
export class MspParser extends LineParser {
  private record?: SpectrumRecord;
  /** What the peak lists of one .mat compound share. */
  private shared = new Fields();
  private block = 0;
  private isInPeaks = false;
  private followsBlank = false;
  private lastField?: Field;

  protected read(line: string): void {
    if (this.record && this.isInPeaks && startsWithDigit(line)) {
      readPeakLine(this.record, line, this.line);
    } else if (line !== '' && !line.startsWith('#') && !line.startsWith('//')) {
      const key = KEY_VALUE.exec(line)?.[1];
      if (key === undefined) this.readOther(line);
      else this.readKey(key, line.slice(key.length + 1));
    }
    this.followsBlank = line === '';
  }

  protected openPeakList(): SpectrumRecord | undefined {
    return this.isInPeaks && !this.followsBlank ? this.record : undefined;
  }

  protected finish(isCut: boolean): void {
    if (this.record && (isCut || !this.isInPeaks)) this.record.refusal = TRUNCATED;
    this.emit(true);
  }

  private readKey(key: string, value: string): void {
    const field = fieldOf(key);
    const opensList = /^mstype$/i.test(key);
    const isRepeated = field !== undefined && field !== 'comment' && this.shared.states(field);
    const opensRecord = this.isInPeaks
      ? !opensList && (this.followsBlank || isRepeated || field === 'name')
      : this.followsBlank && isRepeated && field === 'name';
    if (opensRecord || !this.record) {
      this.emit(false);
      this.shared = new Fields();
      this.block = this.line;
    } else if (opensList && this.isInPeaks) {
      this.record.block = this.block;
      this.emit(false);
    }
    this.record ??= newRecord(this.position, new Fields(this.shared));
    if (opensList) this.record.block = this.block;
    (opensList || field === 'peakCount' ? this.record.fields : this.shared).add(key, value);
    if (field === 'comment') this.readComment(value);
    if (field === 'peakCount') this.isInPeaks = true;
    this.lastField = field;
  }

  private readComment(comment: string): void {
    for (const item of comment.matchAll(COMMENT_ITEM)) this.shared.addFallback(item[1] ?? item[3], item[2] ?? item[4]);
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

  private emit(isLast: boolean): void {
    if (this.record) {
      checkPeakCount(this.record, isLast);
      this.sink.spectrum(this.record);
    }
    this.record = undefined;
    this.isInPeaks = false;
  }
}
