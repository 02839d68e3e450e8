import type { Element } from '../protocol/messages.ts';

export function randomBelow(bound: number): number {
  return Math.floor(Math.random() * bound);
}

/** Consecutive numbers as values, so that a check can tell their order. */
export function numbered(count: number, first: number = 0): string[] {
  return Array.from({ length: count }, (_, index) => String(first + index));
}

export function valuesOf(elements: Element[]): string[] {
  return elements.map(({ value }) => value);
}

export function areEqual(actual: string[], expected: string[]): boolean {
  return actual.length === expected.length && actual.every((value, at) => value === expected[at]);
}
