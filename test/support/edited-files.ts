import fc from 'fast-check';

// Files as people write them, with comments, blank lines and spellings, and the edits that people make to them.
// Each entry has a hidden `id`, so that two sets of edits can be made to one model, and give the text that a merge should.

const SCALARS = {
  yaml: [
    '1',
    '2.50',
    'no',
    '"no"',
    '0644',
    "'a b'",
    'x',
    '22:22',
    '~',
    '',
    '!Ref X',
    '[p, q]',
    '{}',
    '|\none\ntwo',
    '>-\nfolded\ntext',
  ],
  json: ['1', '2.50', '1e3', '"a"', '"\\u00e9"', 'null', '[1, 2]', '{}', '{ "p": 1 }'],
};

const { shape } = fc.letrec((tie) => ({
  shape: fc.oneof(
    { maxDepth: 3 },
    fc.nat(99),
    fc.record({
      isList: fc.boolean(),
      parts: fc.array(fc.tuple(tie('shape'), fc.nat(9)), { minLength: 1, maxLength: 4 }),
    }),
  ),
}));

/** The shape of a file: an object of two to five entries. */
export const fileShape = fc
  .array(fc.tuple(shape, fc.nat(9)), { minLength: 2, maxLength: 5 })
  .map((parts) => ({ isList: false, parts }));

function entryOf(form, id, decoration) {
  const above = [[`about ${id}`], [''], ['', `about ${id}`]][decoration] ?? [];
  return { id, above, tail: decoration === 3 ? `beside ${id}` : '', ...contentOf(form, id) };
}

function contentOf(form, id) {
  if (typeof form === 'number') return { scalar: form };
  return {
    isList: form.isList,
    entries: form.parts.map(([part, decoration], n) => entryOf(part, `${id}${'cfkps'[n]}`, decoration)),
  };
}

/** A new model of a file. */
export const modelOf = (form) => ({ id: '', step: 2, ...contentOf(form, '') });

/** Every entry of a model, with its container. */
export const entriesIn = (parent) =>
  (parent.entries ?? []).flatMap((entry) => [{ entry, parent }, ...entriesIn(entry)]);

const insert =
  (offset) =>
  ({ entry, parent }, side, n) =>
    parent.entries.splice(
      parent.entries.indexOf(entry) + offset,
      0,
      entryOf(n, `${entry.id}${side}${offset}${parent.entries.length}`, n % 7),
    );

/** What can be done to an entry. `side` marks what it writes. */
export const EDITS = {
  value: ({ entry }, _, n) => Object.assign(entry, { scalar: n, entries: undefined }),
  above: ({ entry }, side) => Object.assign(entry, { above: [`${side} on ${entry.id}`] }),
  tail: ({ entry }, side) => Object.assign(entry, { tail: `${side} beside ${entry.id}` }),
  before: insert(0),
  after: insert(1),
  remove: ({ entry, parent }) => parent.entries.length > 1 && parent.entries.splice(parent.entries.indexOf(entry), 1),
  reverse: ({ parent }) => parent.isList || parent.entries.reverse(),
  reindent: (_, __, ___, model) => Object.assign(model, { step: 4 }),
};

/** Some edits: a kind, the number of an entry, and a number to choose by. */
export const someEdits = fc.array(
  fc.tuple(fc.constantFrom(...Object.keys(EDITS), 'value', 'value'), fc.nat(99), fc.nat(99)),
  {
    minLength: 1,
    maxLength: 3,
  },
);

/** Makes edits whose entries are given by id. One whose entry has gone is left out. */
export function withEdits(model, edits, side) {
  for (const [kind, id, n] of edits) {
    const place = entriesIn(model).find(({ entry }) => entry.id === id);
    if (place || kind === 'reindent') EDITS[kind](place, side, n, model);
  }
  return model;
}

// An item holds its id, as real ones hold a name.
const itemOf = (entry) => ({
  ...entry,
  scalar: undefined,
  isList: false,
  entries: [
    { id: 'name', above: [], text: `"${entry.id}"` },
    { ...entry, id: 'v', above: [], tail: '' },
  ],
});
const shownIn = (parent) => (parent.isList ? parent.entries.map(itemOf) : parent.entries);
const scalarOf = ({ text, scalar }, type) => text ?? SCALARS[type][scalar % SCALARS[type].length];

function yamlLines(parent, step) {
  const indented = (lines, width) => lines.map((line) => line && ' '.repeat(width) + line);
  return shownIn(parent).flatMap((entry) => {
    const above = entry.above.map((line) => line && `# ${line}`);
    const tail = entry.tail ? ` # ${entry.tail}` : '';
    const [first, ...rest] = entry.entries ? ['', ...yamlLines(entry, step)] : scalarOf(entry, 'yaml').split('\n');
    if (parent.isList) return [...above, `- ${rest[0]}${tail}`, ...indented(rest.slice(1), 2)];
    return [...above, `${entry.id}:${first && ` ${first}`}${tail}`, ...indented(rest, step)];
  });
}

function jsonLines(parent, step) {
  const inside = shownIn(parent).flatMap((entry, index, all) => {
    const lines = entry.entries ? jsonLines(entry, step) : [scalarOf(entry, 'json')];
    lines[0] = (parent.isList ? '' : `"${entry.id}": `) + lines[0];
    lines[lines.length - 1] += (index < all.length - 1 ? ',' : '') + (entry.tail ? ` // ${entry.tail}` : '');
    return [...entry.above.map((line) => line && `// ${line}`), ...lines];
  });
  const [open, close] = parent.isList ? '[]' : '{}';
  return [open, ...inside.map((line) => line && ' '.repeat(step) + line), close];
}

/** The text of a model. */
export const textOf = (model, type, lineEnd = '\n') =>
  (type === 'yaml' ? yamlLines : jsonLines)(model, model.step).join(lineEnd) + lineEnd;
