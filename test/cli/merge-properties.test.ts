import fc from 'fast-check';
import { parse as parseJson } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { check } from '../support/arbitraries.ts';
import { folderWith } from '../support/command.ts';
import { entriesIn, fileShape, modelOf, someEdits, textOf, withEdits } from '../support/edited-files.ts';
import { merged } from '../support/merging.ts';

const STYLES = [
  ['YAML', 'yaml', '\n'],
  ['YAML with CRLF', 'yaml', '\r\n'],
  ['JSON with comments', 'json', '\n'],
];

/** The data of a text as another reader has it, or `undefined` if that refuses it. */
function dataOf(type, text) {
  const errors = [];
  try {
    const value = type === 'json' ? parseJson(text, errors) : parseYaml(text, { version: '1.1', logLevel: 'error' });
    return errors.length ? undefined : value;
  } catch {
    return undefined;
  }
}

function aimed(form, edits) {
  const ids = entriesIn(modelOf(form)).map(({ entry }) => entry.id);
  return edits.map(([kind, at, n]) => [kind, ids[at % ids.length], n]);
}

function versionsOf(form, ourEdits, theirEdits) {
  return [modelOf(form), withEdits(modelOf(form), ourEdits, 'our'), withEdits(modelOf(form), theirEdits, 'their')];
}

function byGit({ write, git }, [base, ours, theirs]) {
  write({ base, ours, theirs });
  const { status, out } = git('merge-file -p ours base theirs');
  return status ? undefined : out;
}

const sideOf = (text, side) => text.replace(/^<{7} .*\r?\n([\s\S]*?)^={7}\r?\n([\s\S]*?)^>{7} .*\r?\n/gm, `$${side}`);

test.each(STYLES)('%s: a clean merge by lines stands, and any other is whole on both sides', (_, type, lineEnd) => {
  const folder = folderWith();
  const reached = { asGit: 0, solved: 0, marked: 0 };
  check(
    fc.property(fileShape, someEdits, someEdits, (form, ours, theirs) => {
      const texts = versionsOf(form, aimed(form, ours), aimed(form, theirs)).map((model) =>
        textOf(model, type, lineEnd),
      );
      const { text, conflicts } = merged(type, texts);
      const lines = byGit(folder, texts);
      if (lines && dataOf(type, lines)) {
        reached.asGit++;
        expect({ text, conflicts }).toEqual({ text: lines, conflicts: [] });
      } else {
        reached[conflicts.length ? 'marked' : 'solved']++;
        expect(text.includes('<<<<<<<')).toBe(conflicts.length > 0);
        if (!conflicts[0]?.startsWith('lines'))
          expect([1, 2].map((side) => dataOf(type, sideOf(text, side)))).not.toContain(undefined);
      }
    }),
    250,
  );
  expect(reached.asGit).toBeGreaterThan(50);
  expect(reached.solved).toBeGreaterThan(50);
  expect(reached.marked).toBeGreaterThan(15);
});

/** True for two edits that people would not call a conflict. */
function areApart([ourKind, ourId], [theirKind, theirId]) {
  const kinds = [ourKind, theirKind];
  const count = (...wanted) => kinds.filter((kind) => wanted.includes(kind)).length;
  if (count('reindent')) return true;
  const areRelated = ourId.startsWith(theirId) || theirId.startsWith(ourId);
  const areSiblings = ourId.slice(0, -1) === theirId.slice(0, -1);
  const reshapeOneContainer = areSiblings && count('before', 'after', 'remove', 'reverse') === 2;
  return !areRelated && !reshapeOneContainer;
}

test.each(STYLES)('%s: edits to different entries all arrive as they were written', (_, type, lineEnd) => {
  const folder = folderWith();
  let beyondGit = 0;
  check(
    fc.property(fileShape, someEdits, someEdits, (form, some, others) => {
      const ours = aimed(form, some);
      const theirs = aimed(form, others).filter((edit) => ours.every((our) => areApart(our, edit)));
      const texts = versionsOf(form, ours, theirs).map((model) => textOf(model, type, lineEnd));
      if (byGit(folder, texts)) return;
      beyondGit++;
      const both = withEdits(withEdits(modelOf(form), ours, 'our'), theirs, 'their');
      // A new branch keeps the steps that it was written with, where the other side changed those of the file.
      const comparable = (text) => [both.step === 2 ? text : text.replace(/^ +/gm, ''), dataOf(type, text)];
      const { text, conflicts } = merged(type, texts);
      expect([comparable(text), conflicts], texts.join('\n=====\n')).toEqual([
        comparable(textOf(both, type, lineEnd)),
        [],
      ]);
    }),
    250,
  );
  expect(beyondGit).toBeGreaterThan(60);
});
