/** The styles that the figures' stylesheets set. A file carries them as attributes, which every drawing program reads. */
const STYLES = [
  ...['fill', 'fill-opacity', 'opacity', 'paint-order', 'image-rendering'],
  ...['stroke', 'stroke-width', 'stroke-opacity', 'stroke-dasharray', 'stroke-linecap', 'stroke-linejoin'],
  ...['font-size', 'font-weight', 'font-style', 'text-anchor'],
];
const PAGE_ONLY = ['class', 'style', 'tabindex', 'role', 'data-tip'];
const PNG_SCALE = 3;

function copyStyles(shown: Element, copy: Element, inherited?: CSSStyleDeclaration): void {
  const style = getComputedStyle(shown);
  for (const name of STYLES) {
    const value = style.getPropertyValue(name);
    const implied = name === 'opacity' ? '1' : inherited?.getPropertyValue(name);
    if (value === implied) copy.removeAttribute(name);
    else copy.setAttribute(name, value);
  }
  for (const name of copy.localName === 'a' ? [...PAGE_ONLY, 'href'] : PAGE_ONLY) copy.removeAttribute(name);
  [...shown.children].forEach((child, i) => copyStyles(child, copy.children[i], style));
}

/** The figure as it is seen, as a file that needs no stylesheet. */
function standalone(svg: SVGSVGElement): string {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  copyStyles(svg, copy);
  copy.setAttribute('font-family', 'IBM Plex Sans, Arial, Helvetica, sans-serif');
  // A name may hold characters that XML forbids.
  return new XMLSerializer().serializeToString(copy).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

async function rasterize(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export async function download(svg: SVGSVGElement, name: string, format: 'svg' | 'png'): Promise<void> {
  const text = standalone(svg);
  const link = document.createElement('a');
  link.href = URL.createObjectURL(
    format === 'png' ? await rasterize(text) : new Blob([text], { type: 'image/svg+xml' }),
  );
  link.download = `${name.replace(/[^\p{L}\p{N}]+/gu, '-').slice(0, 100)}.${format}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
