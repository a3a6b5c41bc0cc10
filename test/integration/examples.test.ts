import { expect, test } from 'vitest';
import { node } from '../support/node.js';

test('the demo passes its checks', () => {
  expect(node(['docs/examples/demo.js']).match(/^(ok|FAILED)/gm)).toEqual(new Array(7).fill('ok'));
});

test('Drizzle and Sequelize on PostgreSQL set only the changed columns, and stored changes undo them', () => {
  const lines = node(['docs/examples/orm.js']).trim().split('\n');
  expect(lines.slice(0, -1).map((line) => (line.startsWith('save') ? 'save' : line.trim()))).toEqual([
    'save',
    'update "users" set "bio" = $1, "credits" = $2, "active" = $3 where "users"."id" = $4 ["",0,false,1]',
    'save',
    expect.stringMatching(/^update "users" set "seen" = \$1, "settings" = \$2, "tags" = \$3 where /),
    'save',
    expect.stringMatching(/^row /),
    'undo',
    expect.stringMatching(/^update "users" set "bio" = .*"tags" = \$6 where /),
    'save',
    'UPDATE "users" SET "settings"=$1 WHERE "id" = $2',
  ]);
  expect(JSON.parse(lines.find((line) => line.startsWith('row ')).slice(4))).toEqual({
    id: 1,
    name: 'Ann',
    bio: '',
    credits: 0,
    active: false,
    seen: '2024-03-06T08:00:00.000Z',
    settings: { theme: 'dark', size: 14 },
    tags: ['b'],
  });
  expect(JSON.parse(lines.at(-1))).toEqual([
    {
      id: 1,
      name: 'Ann',
      bio: 'Hello',
      credits: 5,
      active: true,
      seen: '2024-03-05T14:30:00.000Z',
      settings: { theme: 'light', size: 12 },
      tags: ['a', 'b'],
    },
  ]);
});
