function inflate(base64: string): Promise<Blob> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).blob();
}

/** A file as report.html holds it: gzipped blocks in base64, one a line. */
export async function unpack(packed: string, type?: string): Promise<Blob> {
  return new Blob(await Promise.all(packed.split('\n').filter(Boolean).map(inflate)), { type });
}
