import vm from 'node:vm';
import dayjs from 'dayjs';
import { convert, formatDuration } from 'deepsmith';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check } from '../support/arbitraries.ts';
import { refuses } from '../support/refuses.ts';
import { looped } from '../support/shapes.ts';

const utc = (text) => new Date(`${text}Z`);
const day = utc('2024-03-05T00:00');
const afternoon = utc('2024-03-05T14:30');

/** For each type: results with the inputs that give them, then inputs that are refused. */
const TABLE = [
  [
    Boolean,
    [
      [true, 'true', 'T', ' Yes\u00a0', 'y', 'ON', 'ok', '1', -2, 1n, true],
      [false, 'FALSE', 'f', 'no', 'n', 'Off', '0', 0],
    ],
    ['', 'maybe', '2', Number.NaN, {}],
  ],
  [
    Number,
    [
      [1500, '1500', ' +1500 ', '\u00a01.5E3\u202f', '\ufeff1500.', '0x5DC', 1500n, new Date(1500), Object(1500)],
      [-0.5, '-.5', '\u22120.5'],
      [1, true],
      [-16, '-0x10'],
      [2 ** 53, '9007199254740992'],
      [1e21, '1e21', 1e21],
    ],
    [
      '',
      ' ',
      '1,234',
      '1 234',
      '12px',
      '.',
      '1e',
      '--1',
      'NaN',
      'Infinity',
      '1e999',
      '9007199254740993',
      2n ** 53n + 1n,
      Number.NaN,
      new Date(Number.NaN),
      [],
      [1],
      Symbol('s'),
    ],
  ],
  ['float32', [[Math.fround(0.1), '0.1', 0.1]], ['1e39', '16777217']],
  [
    BigInt,
    [
      [12345678901234567890n, '12345678901234567890', '1.234567890123456789e19'],
      [255n, '0xff', 255, '255.0'],
      [1n, true, new Date(1)],
    ],
    ['1.5', 1.5, '', Infinity, '1e99999'],
  ],
  [
    'int',
    [
      [9, '8.75', 8.5, '0.09e2'],
      [-9, '-8.5'],
      [0, '-0.4', 1e-7, '5e-3'],
    ],
    [2 ** 53, 'x', -Infinity],
  ],
  [
    'int8',
    [
      [127, '127.4'],
      [-128, -128],
    ],
    ['127.5', -129],
  ],
  ['int16', [[32767, '32767']], [32768]],
  ['int32', [[-(2 ** 31), '-2147483648']], [2 ** 31]],
  ['int64', [[2n ** 63n - 1n, '9223372036854775807.4']], ['9223372036854775808']],
  ['uint', [[0, '-0.2']], [-1]],
  ['uint8', [[255, '0xFF']], [256]],
  ['uint16', [[65535, '+65535']], [65536]],
  ['uint32', [[2 ** 32 - 1, '4294967295']], [2 ** 32]],
  ['uint64', [[2n ** 64n - 1n, '18446744073709551615']], ['18446744073709551616', '-1']],
  [
    Date,
    [
      [
        day,
        '2024-03-05',
        '2024-3-5',
        '2024/03/05',
        '20240305',
        '5 March 2024',
        'Mar 5, 2024',
        'MARCH 5th 2024',
        '05-Mar-2024',
        'Tuesday, 5 March 2024',
        '2024-W10-2',
        '2024-065',
        '2024-03-04T24:00',
        +day,
        `${+day}`,
        day,
        dayjs(day),
      ],
      [
        afternoon,
        ...[
          '2024-03-05T14:30',
          '2024-03-05t14:30:00z',
          '2024-03-05 14:30',
          '2024-03-05\u00a014:30:00',
          '20240305T143000Z',
          '2024-03-05T15:30:00+01:00',
          '2024-03-05T09:00-0530',
        ],
        ...[
          '2024-03-05 16:30:00+02',
          '2024-03-05 14:30:00.000400+00',
          '2024-03-05 14:30:00 UTC',
          '2024-03-05 15:30:00 +0100 CET',
          '2024-03-05T15:30+01:00[Europe/Oslo]',
          '2024/3/5 2:30 PM',
          'Mar 5, 2024, 2:30\u202fpm',
        ],
        ...[
          'Tue, 05 Mar 2024 14:30:00 GMT',
          'Tue, 5 Mar 2024 09:30:00 EST',
          '5 Mar 2024 15:30 +0100',
          'Tue Mar 05 2024 15:30:00 GMT+0100 (Central European Standard Time)',
        ],
      ],
      [utc('2024-04-13T00:00'), '13/04/2024', '4/13/2024', '13.04.2024'],
      [utc('2024-03-05T00:05:00.120'), '2024-03-05 12:05:00.12 am'],
      [utc('0050-02-01T00:00'), '0050-02'],
    ],
    [
      '',
      'soon',
      '2023-02-30',
      '2023-02-30T00:00:00Z',
      '2024-01-00T00:00:00Z',
      '2024-13-01T00:00:00Z',
      '2024-01-01T24:01:00Z',
      '2024-13-01',
      '03/04/2024',
      '3/4/24',
      '2024-03-05 25:00',
      '2024-03-05 10:00\n\u2028x y',
      '2024-03-05 10:60',
      '2024-03-05 13:00 pm',
      '2024-03-05 10:00 CEST',
      'Mon, 05 Mar 2024',
      '31 Foo 2024',
      '2023-366',
      '2024-W53',
      '2024',
      '1700000000',
      1e16,
      true,
      new Date(Number.NaN),
    ],
  ],
  [
    'duration',
    [
      [5_400_000, '1h30m', '1H 30M', '+1.5h', 'PT1H30M', 'pt1,5h', '90 minutes', '01:30:00', '5400000', 5_400_000],
      [270_003_000, '3d3h3s', 'P3DT3H3S', '3 days 03:00:03'],
      [-3_960_000, '-1.1h'],
      [604_800_000, '1w', 'P1W'],
      [0.001, '1us', '1µs', '1μs', '1000ns'],
      [0, '0', '-0s'],
    ],
    ['', 'h', '1h30', '1y', 'P1M', 'P1Y', 'P', '1h-30m', '1:30', Number.NaN, true],
  ],
  [
    'complex',
    [
      [{ re: 1, im: 2 }, '1+2i', '(1+2i)', ' ( 1 + 2I ) ', { re: 1, im: 2 }],
      [{ re: 3, im: 0 }, 3, '3'],
      [{ re: 0, im: -1 }, '-i'],
      [{ re: 0, im: 12 }, '12i'],
      [{ re: 100, im: -0.01 }, '1e2-1e-2i'],
    ],
    ['', '1+', 'i1', '1 2i', {}, true],
  ],
  [
    String,
    [
      ['1', 1, 1n, '1'],
      [' a ', ' a '],
      ['true', true],
      ['2024-03-05T00:00:00.000Z', day],
      ['é', Buffer.from('é'), Uint8Array.of(195, 169).buffer],
      ['{\n  "a": [\n    "1"\n  ]\n}', { a: ['1'] }, new Map([['a', new Set([1n])]])],
      ['https://a.test/', new URL('https://a.test')],
      ['/a/g', /a/g],
    ],
    [Uint8Array.of(255), new Date(Number.NaN), looped({}), () => 1],
  ],
  [Uint8Array, [[Uint8Array.of(195, 169), 'é', [195, 169], Buffer.from('é')]], [[256], [1.5], ['1'], 5]],
  [URL, [[new URL('https://a.test/p'), ' https://a.test/p ', new URL('https://a.test/p')]], ['a.test', 5]],
  [
    RegExp,
    [
      [/^a+$/, '^a+$', /^a+$/],
      [/a/gi, '/a/gi'],
    ],
    ['(', 5],
  ],
];

describe.each(TABLE.map((row) => [row[0].name ?? row[0], ...row]))('%s', (_, type, accepted, refused) => {
  test.each(accepted.flatMap(([result, ...inputs]) => inputs.map((input) => [input, result])))(
    'reads %s',
    (input, result) => {
      expect(convert(input, type)).toStrictEqual(result);
    },
  );

  test.each([...refused, null, undefined].map((input) => [input]))('refuses %s', (input) => {
    refuses('CONVERT', () => convert(input, type), []);
  });
});

test('what is ambiguous names the option that settles it', () => {
  expect(refuses('CONVERT', () => convert('03/04/2024', Date)).message).toContain('dateOrder');
  expect(refuses('CONVERT', () => convert('1700000000', Date)).message).toContain('epoch');
  expect(['mdy', 'dmy'].map((dateOrder) => convert('03/04/2024 10:00', Date, { dateOrder }))).toEqual([
    utc('2024-03-04T10:00'),
    utc('2024-04-03T10:00'),
  ]);
  refuses('CONVERT', () => convert('13/04/2024', Date, { dateOrder: 'mdy' }));
  expect([
    convert(1.5, Date, { epoch: 's' }),
    convert('2', Date, { epoch: 's' }),
    convert(new Date(3000), Number, { epoch: 's' }),
  ]).toEqual([new Date(1500), new Date(2000), 3]);
});

test('a class of another realm serves as a type', () => {
  expect(convert('5', vm.runInNewContext('Number'))).toBe(5);
});

test('every Date is read back from the ways that JavaScript writes it', () => {
  check(
    fc.property(fc.date({ min: new Date('1000-01-01'), max: new Date('9999-01-01'), noInvalidDate: true }), (date) => {
      expect(convert(date.toISOString(), Date)).toEqual(date);
      expect(+convert(date.toUTCString(), Date)).toBe(Math.floor(date / 1000) * 1000);
    }),
  );
});

test('formatDuration writes what is read back', () => {
  expect([0, 5_400_000, -270_003_000, 1500, 0.0015].map(formatDuration)).toEqual([
    '0s',
    '1h30m',
    '-3d3h3s',
    '1s500ms',
    '1us500ns',
  ]);
  check(fc.property(fc.maxSafeInteger(), (ms) => void expect(convert(formatDuration(ms), 'duration')).toBe(ms)));
  refuses('CONVERT', () => formatDuration(Number.NaN));
});

test('an ISO date is read as the language reads it', () => {
  const dates = fc.date({ min: new Date('0900-01-01'), max: new Date('3100-01-01'), noInvalidDate: true });
  check(
    fc.property(dates, (date) => {
      const text = date.toISOString();
      for (const form of [text, text.slice(0, 10), `${text.slice(0, 19)}Z`])
        expect(convert(form, Date)).toEqual(new Date(form));
    }),
    2000,
  );
});
