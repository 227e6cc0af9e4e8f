// A view's address is the part after `#`, which also works in a file that was opened from disk.
import { useLayoutEffect, useState } from 'preact/hooks';

export interface Route {
  path: string[];
  query: Partial<Record<string, string>>;
}

export type Query = Record<string, string | number | undefined>;

/** From the `?` on, without the values that are empty. */
export function searchOf(query: Query): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  const search = new URLSearchParams(given.map(([key, value]) => [key, String(value)])).toString();
  return search && `?${search}`;
}

export function addressOf(path: string[], query: Query = {}): string {
  return `#/${path.map(encodeURIComponent).join('/')}${searchOf(query)}`;
}

/** A part that was typed by hand may hold a bare `%`. */
function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

function currentRoute(): Route {
  const [path, search] = location.hash.slice(1).split('?');
  return { path: path.split('/').filter(Boolean).map(decode), query: Object.fromEntries(new URLSearchParams(search)) };
}

/** Changes the current view's query without adding a step to the history. */
export function updateQuery(changes: Query): void {
  const { path, query } = currentRoute();
  location.replace(addressOf(path, { ...query, ...changes }));
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useLayoutEffect(() => {
    const follow = (): void => setRoute(currentRoute());
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return route;
}
