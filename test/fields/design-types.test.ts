import 'reflect-metadata';
import { convert } from 'deepsmith';
import ts from 'typescript';
import { expect, test } from 'vitest';

test.each([true, false])(
  'design:type declares a field and types it, with useDefineForClassFields: %s',
  (useDefineForClassFields) => {
    const source = `const column = () => {};
    class Row { @column firstName: string; @column age: number; @column born: Date; @column extra: object; @column save() {} }
    return Row;`;
    const settings = { target: ts.ScriptTarget.ES2022, experimentalDecorators: true, emitDecoratorMetadata: true };
    const Row = new Function(ts.transpile(source, { ...settings, useDefineForClassFields }))();
    const row = convert({ first_name: 7, age: '24', born: '2000-01-02', extra: '1', save: 1, other: 1 }, Row);
    expect({ ...row }).toEqual({ firstName: '7', age: 24, born: new Date('2000-01-02'), extra: '1' });
  },
);
