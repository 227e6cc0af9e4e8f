import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { builtFile } from '../../storage/package.js';

const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><rect width="24" height="24" rx="6" fill="#0f766e"/>' +
    '<path d="M12 6.5 7 17m5-10.5L17 17" stroke="#fff" stroke-width="5" stroke-linecap="round"/></svg>',
)}`;

const hashSource = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** Text that the page reads by its id, and never runs. It must be base64, or JSON from `inertJson`. */
type Attachments = Readonly<Record<string, string>>;

/** JSON without `<`, so that no text in it can end its element. */
export const inertJson = (value: unknown): string => JSON.stringify(value).replaceAll('<', '\\u003c');

/**
 * One self-contained HTML file for the code in dashboard/NAME/browser/. Its policy lets only that code run, and lets
 * it reach nothing but the server that it came from.
 */
export async function renderPage(name: string, attachments: Attachments = {}): Promise<string> {
  const [script, style, licenses] = await Promise.all(
    ['page.js', 'page.css', 'licenses.txt'].map((file) => readFile(builtFile(`dashboard/${name}/${file}`), 'utf8')),
  );
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)} 'wasm-unsafe-eval'`,
    `style-src ${hashSource(style)}`,
    "connect-src 'self'",
    'img-src data:',
    'font-src data:',
    'worker-src blob:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>fragtree ${name}</title>`,
    `<link rel="icon" href="${ICON}">`,
    `<style>${style}</style>`,
    '<body>',
    '<noscript>This page needs JavaScript.</noscript>',
    '<div id="app"></div>',
    ...Object.entries({ ...attachments, licenses }).map(
      ([id, text]) => `<script type="text/plain" id="${id}">${text}</script>`,
    ),
    `<script>${script}</script>`,
    '</html>\n',
  ].join('\n');
}
