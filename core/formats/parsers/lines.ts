import { LIMITS } from '../limits.js';
import type { Parser, Sink, SpectrumRecord } from '../record.js';
import { PlainPeaks } from './plain-peaks.js';

/** The base of the line formats. It hands on whole, trimmed lines, and leaves out one that is over the limit. */
export abstract class LineParser implements Parser {
  line = 0;
  private rest = '';
  private isOverlong = false;

  constructor(protected readonly sink: Sink) {}

  protected abstract read(line: string): void;

  /** The record that a peak on the next line would simply be added to. */
  protected abstract openPeakList(): SpectrumRecord | undefined;

  /** `endsMidLine`: the last line had no line end, so a format with an end mark can tell that it was cut. */
  protected abstract finish(isCut: boolean, endsMidLine: boolean): void;

  write(text: string): void {
    const peaks = new PlainPeaks(text);
    let start = 0;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
      this.take(this.rest + text.slice(start, end));
      start = end + 1;
      const record = this.openPeakList();
      if (!record) continue;
      this.line += peaks.read(record, start);
      start = peaks.end;
    }
    this.rest += text.slice(start);
    if (this.rest.length > LIMITS.lineLength) {
      this.isOverlong = true;
      this.rest = '';
    }
  }

  end(isCut: boolean): void {
    const endsMidLine = this.isOverlong || this.rest.trim() !== '';
    if (endsMidLine) this.take(this.rest);
    this.finish(isCut, endsMidLine);
  }

  private take(line: string): void {
    this.line++;
    this.rest = '';
    if (this.isOverlong || line.length > LIMITS.lineLength) {
      const reason = `over a limit: a line of more than ${LIMITS.lineLength} characters`;
      this.sink.lost({ position: this.position, reason });
      this.isOverlong = false;
    } else {
      this.read(line.trim());
    }
  }

  protected get position(): string {
    return `line ${this.line}`;
  }
}
