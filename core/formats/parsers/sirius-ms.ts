import { newRecord, type SpectrumRecord, TRUNCATED } from '../record.js';
import { quote } from '../strings.js';
import { Fields } from '../vocabulary/fields.js';
import { LineParser } from './lines.js';
import { readPeakLine } from './peak-lines.js';

/** Keys that mean something else here than in the other formats. */
const OWN_KEYS = new Map([
  ['parentmass', 'precursor m/z'],
  ['ionization', 'adduct'],
  ['ionisation', 'adduct'],
]);

/** SIRIUS .ms: `>compound`, its `>key value` lines, and peak lists opened by `>collision`, `>ms2peaks` or `>ms1…`. */
export class SiriusMsParser extends LineParser {
  /** Keys may follow the peaks, so a compound's lists wait for its end. */
  private compound?: { line: number; fields: Fields; lists: SpectrumRecord[] };

  protected read(line: string): void {
    if (line === '' || line.startsWith('#')) return;
    const list = this.compound?.lists.at(-1);
    if (line.startsWith('>')) this.readKey(line.slice(1).trimStart());
    else if (list) readPeakLine(list, line, this.line);
    else this.sink.stray({ position: this.position, reason: `text outside any record: ${quote(line)}` });
  }

  protected openPeakList(): SpectrumRecord | undefined {
    return this.compound?.lists.at(-1);
  }

  protected finish(isCut: boolean): void {
    const last = this.compound?.lists.at(-1);
    if (last && isCut) last.refusal = TRUNCATED;
    this.emit();
  }

  private readKey(line: string): void {
    const key = line.split(/\s/, 1)[0].toLowerCase();
    const value = line.slice(key.length);
    if (key === 'compound') this.emit();
    else if (key === 'parentmass' && this.compound?.lists.length) this.partAt(value);
    const { fields, lists } = (this.compound ??= { line: this.line, fields: new Fields(), lists: [] });
    if (key === 'compound') fields.addFallback('accession', value);

    const level = /^(?:collision|energy)$/.test(key) ? '2' : /^ms(\d)(?:peaks|merged)?$/.exec(key)?.[1];
    if (level === undefined) return void fields.add(OWN_KEYS.get(key) ?? key, value);
    // ">collision 35" directly above ">ms2peaks" opens one list, not two.
    const last = lists.at(-1);
    const isOpen = last?.mz.length === 0 && last.fields.states('energy') && key.startsWith('ms2');
    if (isOpen) return;
    const list = { ...newRecord(this.position, new Fields(fields)), block: this.compound.line };
    list.fields.set('level', level);
    list.fields.add(key, value);
    lists.push(list);
  }

  /** Another precursor after the peaks is another compound's. */
  private partAt(parentMass: string): void {
    const stated = this.compound?.fields.get('precursorMz') ?? '';
    const isOther = Math.abs(parseFloat(stated) - parseFloat(parentMass)) > 0.5;
    if (!isOther) return;
    this.emit();
    this.sink.stray({ position: this.position, reason: 'missing ">compound"' });
  }

  private emit(): void {
    if (!this.compound) return;
    const { line, fields, lists } = this.compound;
    if (lists.length === 0) {
      this.sink.lost({ position: `line ${line}`, reason: `no peaks: compound ${quote(fields.get('name') ?? '')}` });
    }
    for (const list of lists) this.sink.spectrum(list);
    this.compound = undefined;
  }
}
