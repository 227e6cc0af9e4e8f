import { addressOf } from '../../common/browser/route.js';

export interface Named {
  id: string;
  name?: string;
}

/** A bare number would not read as a compound. */
export const titleOf = ({ id, name }: Named): string => name ?? (/^\d+$/.test(id) ? `Feature ${id}` : id);

export function shortened(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : text;
}

export const compoundAddress = (id: string): string => addressOf(['compound', id]);

/** In a search, `b` is one of a's hits, whose id belongs to the library. */
export const pairAddress = (a: string, b: string): string => addressOf(['pair', a, b]);
