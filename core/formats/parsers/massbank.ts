import { addFault, newRecord, type SpectrumRecord, TRUNCATED } from '../record.js';
import { quote } from '../strings.js';
import { LineParser } from './lines.js';
import { checkPeakCount, readPeakLine } from './peak-lines.js';

const TAG = /^(?:([A-Z]{2})\$)?([A-Z][A-Z_]*)\s*:/i;
const WITH_SUBTAG = new Set(['MASS_SPECTROMETRY', 'FOCUSED_ION', 'CHROMATOGRAPHY', 'LINK']);

/** MassBank records: `TAG: value` or `TAG: SUBTAG value` lines, the peaks under `PK$PEAK`, and `//` at the end. */
export class MassBankParser extends LineParser {
  private record?: SpectrumRecord;
  private lastTag = '';

  protected read(line: string): void {
    if (line === '') return;
    if (line === '//') return this.emit();
    const match = TAG.exec(line);
    if (match) {
      this.readTag(match[1]?.toUpperCase(), match[2].toUpperCase(), line.slice(match[0].length).trim());
    } else if (!this.record) {
      this.sink.stray({ position: this.position, reason: `text outside any record: ${quote(line)}` });
    } else if (this.lastTag === 'PEAK') {
      readPeakLine(this.record, line, this.line);
    } else if (this.lastTag !== 'ANNOTATION') {
      addFault(this.record, this.line, `unreadable line: ${quote(line)}`);
    }
  }

  protected openPeakList(): SpectrumRecord | undefined {
    return this.lastTag === 'PEAK' ? this.record : undefined;
  }

  protected finish(isCut: boolean, endsMidLine: boolean): void {
    if (!this.record) return;
    if (isCut || this.lastTag !== 'PEAK') this.record.refusal = TRUNCATED;
    this.closeUnended(endsMidLine);
  }

  private readTag(section: string | undefined, tag: string, value: string): void {
    if (tag === 'ACCESSION' && this.record?.fields.states('accession')) this.closeUnended(false);
    const { fields } = (this.record ??= newRecord(this.position));
    this.lastTag = tag;
    if (section === 'SP') return; // the sample: its NAME is not the compound's
    // An accession of the old form, EQ435601, starts with its contributor's letters.
    if (tag === 'ACCESSION') fields.set('laboratory', /^[A-Z]*/.exec(value)?.[0] || 'MassBank');
    if (WITH_SUBTAG.has(tag)) {
      const [subtag] = value.split(/\s/, 1);
      fields.add(subtag, value.slice(subtag.length));
    } else {
      fields.add(tag, value);
    }
  }

  private closeUnended(mayBeCut: boolean): void {
    if (this.record) addFault(this.record, this.line, `missing "//": for the record at ${this.record.position}`);
    this.emit(mayBeCut);
  }

  private emit(mayBeCut = false): void {
    if (!this.record) return;
    checkPeakCount(this.record, mayBeCut);
    this.sink.spectrum(this.record);
    this.record = undefined;
  }
}
