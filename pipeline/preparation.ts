// What finishing needs of the reading, and workers do not.
import { getJson } from '../activities/stages/stage.js';
import type { Notice } from '../core/compound.js';
import { encodeJson } from '../storage/codec.js';
import type { WorkStore } from '../storage/work-store.js';
import type { RunReference } from './run-reference.js';

export interface Preparation {
  skipped: Notice[];
  warnings: Notice[];
  reused?: RunReference;
  library?: RunReference;
}

type References = Pick<Preparation, 'reused' | 'library'>;
type Head = References & { pageCount: number };
type Page = Pick<Preparation, 'skipped' | 'warnings'>;

const HEAD_KEY = 'preparation';
const pageKey = (page: number): string => `notices/${page}`;

/** Each unused scan is a notice, and millions of them would not fit into one string. */
const NOTICES_PER_PAGE = 20_000;

export async function storePreparation(
  store: WorkStore,
  { skipped, warnings, ...references }: Preparation,
): Promise<void> {
  const pageCount = Math.ceil(Math.max(skipped.length, warnings.length) / NOTICES_PER_PAGE);
  for (let page = 0; page < pageCount; page++) {
    const part = (notices: Notice[]): Notice[] => notices.slice(page * NOTICES_PER_PAGE, (page + 1) * NOTICES_PER_PAGE);
    await store.put(pageKey(page), encodeJson({ skipped: part(skipped), warnings: part(warnings) } satisfies Page));
  }
  await store.put(HEAD_KEY, encodeJson({ ...references, pageCount } satisfies Head));
}

export function loadReferences(store: WorkStore): Promise<References> {
  return getJson<Head>(store, HEAD_KEY);
}

export async function loadPreparation(store: WorkStore): Promise<Preparation> {
  const { pageCount, ...references } = await getJson<Head>(store, HEAD_KEY);
  const pages: Page[] = [];
  for (let page = 0; page < pageCount; page++) pages.push(await getJson<Page>(store, pageKey(page)));
  return {
    ...references,
    skipped: pages.flatMap(({ skipped }) => skipped),
    warnings: pages.flatMap(({ warnings }) => warnings),
  };
}
