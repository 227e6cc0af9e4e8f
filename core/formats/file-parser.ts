import { FragtreeError } from '../errors.js';
import type { Collector } from './collector.js';
import { detectFormat, type Format, HEAD_LENGTH, UNKNOWN_FORMAT } from './detect.js';
import type { Parser, Sink } from './record.js';

/** Reads one file of any format into a collector. */
export class FileParser {
  format?: Format;
  private head = '';
  private open?: { parser: Parser; sink: Sink };
  private hasRefused = false;
  private accountedBefore?: number;

  constructor(
    private readonly path: string,
    private readonly collector: Collector,
  ) {}

  /** Throws a `FragtreeError` to refuse the rest of the file. Its message is then the `failure` for `end`. */
  write(text: string): void {
    this.hasRefused = true;
    if (this.open) this.open.parser.write(text);
    else if ((this.head += text).length >= HEAD_LENGTH) this.start();
    this.hasRefused = false;
  }

  /** `failure` says why the file could not be read to its end. */
  end(failure?: string): void {
    try {
      if (!this.open && !this.hasRefused) this.start();
    } catch (error) {
      if (!(error instanceof FragtreeError)) throw error;
      failure ??= error.message;
      this.hasRefused = true;
    }
    const { parser, sink = this.collector.open(this.path) } = this.open ?? {};
    if (!this.hasRefused) parser?.end(failure !== undefined);
    if (this.collector.accounted === this.accountedBefore)
      failure ??= `no records: the ${this.format?.name} file holds none`;
    if (failure !== undefined) sink.lost({ position: parser ? `line ${parser.line}` : 'whole file', reason: failure });
  }

  private start(): void {
    this.format = detectFormat(this.head);
    if (!this.format) throw new FragtreeError(this.head.trim() === '' ? 'empty file' : UNKNOWN_FORMAT);
    const sink = this.collector.open(this.path, this.format.timeUnitSeconds);
    this.open = { parser: new this.format.Parser(sink), sink };
    this.accountedBefore = this.collector.accounted;
    this.open.parser.write(this.head);
    this.head = '';
  }
}
