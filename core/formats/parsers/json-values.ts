import type { Fields } from '../vocabulary/fields.js';
import { parseNumber } from '../vocabulary/quantities.js';

// Lenient access to parsed JSON: a value of the wrong type counts as absent.

export type JsonObject = Partial<Record<string, unknown>>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function objectOf(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function objectsOf(value: unknown): JsonObject[] {
  return Array.isArray(value) ? value.map(objectOf) : [];
}

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

export function numberOf(value: unknown): number | undefined {
  if (typeof value === 'string') return parseNumber(value.trim());
  return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
}

/** Adds the object's texts and numbers, and lists of them. */
export function addMembers(fields: Fields, object: JsonObject): void {
  for (const [key, value] of Object.entries(object)) {
    const text = Array.isArray(value) && value.length < 20 ? value.map(textOf).join(' ') : textOf(value);
    if (text !== undefined) fields.add(key, text);
  }
}
