import { isFunction, isObject } from './objects.js';

/** A character as a JavaScript escape. */
export function escaped(character: string): string {
  const hex = (character.codePointAt(0) as number).toString(16);
  return hex.length > 4 ? `\\u{${hex}}` : `\\u${hex.padStart(4, '0')}`;
}

/** Spells out control, format and unusual space characters, which would steer a terminal or hide in it. */
export function visible(text: string): string {
  return text.replace(/(?! )[\p{C}\p{Z}]/gu, escaped);
}

/** Text in quotes, cut after `limit` characters. */
export function quote(text: string, limit = 80): string {
  return visible(JSON.stringify(text.slice(0, limit))) + (text.length > limit ? '…' : '');
}

/** The name of an object's class. */
export function className(object: object): string {
  const name = Object.getPrototypeOf(object)?.constructor?.name;
  return typeof name === 'string' && name ? visible(name) : 'Object';
}

/** A few words for a value, for a message. No user code runs. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (isObject(value) || isFunction(value)) return `<${className(value)}>`;
  return visible(String(value)) + (typeof value === 'bigint' ? 'n' : '');
}

/** A name without its case, `_`, `-` and spaces. */
export function fold(name: unknown): unknown {
  return typeof name === 'string' ? name.replace(/[\s_-]/g, '').toLowerCase() || name : name;
}
