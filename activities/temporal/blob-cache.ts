/** Keeps the blobs that were used last, up to a size. Callers that want the same blob at once share one fetch. */
export class BlobCache {
  private readonly entries = new Map<string, { blob: Promise<Uint8Array>; bytes: number }>();
  private bytes = 0;

  constructor(private readonly maxBytes: number) {}

  get(name: string, fetch: () => Promise<Uint8Array>): Promise<Uint8Array> {
    const entry = this.entries.get(name) ?? { blob: this.load(name, fetch), bytes: 0 };
    // A map keeps the order of insertion, so the first entry is the one unused for longest.
    this.entries.delete(name);
    this.entries.set(name, entry);
    return entry.blob;
  }

  private async load(name: string, fetch: () => Promise<Uint8Array>): Promise<Uint8Array> {
    const blob = await fetch().catch((error: unknown) => {
      this.entries.delete(name);
      throw error;
    });
    this.entries.set(name, { blob: Promise.resolve(blob), bytes: blob.length });
    this.bytes += blob.length;
    for (const [oldest, { bytes }] of this.entries) {
      if (this.bytes <= this.maxBytes) break;
      if (bytes > 0) this.entries.delete(oldest);
      this.bytes -= bytes;
    }
    return blob;
  }
}
