import { applyJsonPatch, clone, convert, field, get, recordOf } from 'deepsmith';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../support/arbitraries.ts';
import { outcome } from '../support/refuses.ts';

const isUsable = (value) => Number.isFinite(+value);
const always = (value) => value !== undefined;

/** For each parser: how to run it, the pieces of its grammar, and what must hold of a result. */
const PARSERS = {
  tags: [(text) => field(text), ', -> - a must omitempty std omitemtpy', always],
  patterns: [(text) => clone({ a: [{ b: 1 }] }, { ignore: text }), '. * ** ? [ ] " \' \\ a 0', always],
  paths: [(text) => [get({ a: [1] }, text)], '. [ ] " \\ a 0 __proto__', always],
  pointers: [(path) => applyJsonPatch({ a: [1] }, [{ op: 'add', path, value: 1 }]), '/ ~ 0 1 - a __proto__', always],
  dates: [(text) => convert(text, Date), '2024 2024-03-05 03 5 - / : . , T Z + W mar tue pm ( ) [', isUsable],
  durations: [(text) => convert(text, 'duration'), '1 30 . , : - + h m s ms P T D', isUsable],
  numbers: [(text) => convert(text, Number), '0 1 9 . e + - x , 0x', isUsable],
  integers: [(text) => convert(text, 'int32'), '0 1 9 . e + - x', Number.isInteger],
  bigints: [(text) => convert(text, BigInt), '0 1 9 . e + - 0x', always],
  'complex numbers': [(text) => convert(text, 'complex'), '1 . e + - i ( )', ({ re, im }) => isUsable(re + im)],
  lists: [(text) => convert(text, [[String]]), ', [ ] { } " \' \\ u a null 1111111111111111', Array.isArray],
  pairs: [(text) => convert(text, recordOf(String)), ', : = [ { } " \' \\ a', always],
};

test.each(Object.entries(PARSERS))('%s give a value or a DeepError', (_, [parse, grammar, holds]) => {
  const pieces = [...grammar.split(' '), ' '];
  const verify = (text) => {
    const { value, code } = outcome(() => parse(text));
    expect(code ? !['CALLBACK', 'DEPTH'].includes(code) : holds(value), `${text.slice(0, 40)}: ${code}`).toBe(true);
  };
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...pieces), weight: 12 },
    { arbitrary: fc.string({ unit: 'binary', maxLength: 2 }), weight: 1 },
  );
  check(fc.property(fc.string({ unit: piece, maxLength: 9 }), verify), 1500);
  for (const repeated of pieces) verify(`${pieces[0]}${repeated.repeat(20_000)}!`);
});
