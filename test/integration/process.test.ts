import { expect, test } from 'vitest';
import { node } from '../support/node.js';

function evaluate(code, flags = [], env = {}) {
  const prelude = `import * as esm from 'deepsmith';
    import { createRequire } from 'node:module';
    const cjs = createRequire(process.cwd() + '/')('deepsmith');`;
  return JSON.parse(
    node([...flags, '--input-type=module', '-e', `${prelude} console.log(JSON.stringify((() => { ${code} })()));`], {
      env,
    }),
  );
}

test('the ES module and the CommonJS build share rules, registrations, errors and FALLBACK', () => {
  const result = evaluate(`
    class User { name = ''; hash = 'h'; }
    esm.defineFields(User, { name: 'user_name' });
    const first = cjs.convert({ user_name: 'Ann', hash: 'x' }, User);
    cjs.field('-')(User.prototype, 'hash');
    const remove = cjs.register({ stringify: () => 'shared' });
    const text = esm.convert({}, String);
    remove();
    let error;
    try { cjs.convert('x', Number); } catch (thrown) { error = thrown; }
    return [esm.clone === cjs.clone, first, esm.convert({ hash: 'x' }, User).hash, text, esm.convert({}, String),
      error instanceof esm.DeepError, cjs.copy({ a: 1 }, {}, { set: () => esm.FALLBACK }), [...cjs.convert('1', esm.setOf(Number))]];`);
  expect(result).toEqual([false, { name: 'Ann', hash: 'x' }, 'h', 'shared', '{}', true, { a: 1 }, [1]]);
});

test.each(['Pacific/Kiritimati', 'America/St_Johns'])('conversion is the same in %s, under a Turkish locale', (TZ) => {
  const code = `return [new Date(0).getTimezoneOffset() !== 0, esm.convert('2024-03-10 02:30, "5 APRIL 2024"', [Date]), esm.convert(1234.5, String)]`;
  expect(evaluate(code, [], { TZ, LC_ALL: 'tr_TR.UTF-8' })).toEqual([
    true,
    ['2024-03-10T02:30:00.000Z', '2024-04-05T00:00:00.000Z'],
    '1234.5',
  ]);
});

test('a sample works where the engine forbids code generation', () => {
  const code =
    'const sample = { a: [1] }; return [esm.createClone({ sample })({ a: [2] }), esm.createEqual({ sample })(sample, { a: [1] })]';
  expect(evaluate(code, ['--disallow-code-generation-from-strings'])).toEqual([{ a: [2] }, true]);
});

test('createConvert works where the engine forbids code generation', () => {
  const code = `class Row { id = 0; }
    const rows = esm.createConvert([Row])(Array.from({ length: 100 }, (_, id) => ({ id: String(id) })));
    return [rows[99], rows[99] instanceof Row];`;
  expect(evaluate(code, ['--disallow-code-generation-from-strings'])).toEqual([{ id: 99 }, true]);
});

test('a class that refers to itself keeps no chain of shapes that have passed', () => {
  const code = `class Node { next = null; }
    class Pin { node = null; }
    esm.defineFields(Node, { next: { type: Node } });
    esm.defineFields(Pin, { node: { type: Node } });
    const body = (n, next) => ({ ['key' + n]: 0, next });
    const heapAfter = (start, end) => {
      for (let n = start; n < end; n++) esm.convert(body(n, body(n + 1, null)), Node);
      gc();
      return process.memoryUsage().heapUsed;
    };
    esm.convert({ node: body(0, null) }, Pin);
    const first = heapAfter(0, 2000);
    return (heapAfter(2000, 12000) - first) / 1e6;`;
  expect(evaluate(code, ['--expose-gc'])).toBeLessThan(2);
});

test('a frozen Object.prototype does not stop a key named toString', () => {
  const code =
    'Object.freeze(Object.prototype); const a = { toString: 1 }; return [esm.clone(a), esm.merge({}, a), esm.copy(a, {})]';
  expect(evaluate(code)).toEqual(new Array(3).fill({ toString: 1 }));
});
