import { type Change, diff, patch, toJsonPatch, toMergePatch } from 'deepsmith';
import { changesOf, type FileComparison } from '../compare/comparison.js';
import { byIndexes, type Located, locate, valueAt, withPaths } from '../compare/locate.js';
import { spellingsOfChange } from '../compare/respelt-keys.js';
import { closeTags, hasOpenTag } from '../compare/tags.js';
import { isListOfDocuments } from '../data/documents.js';
import { groupBy } from '../data/groups.js';
import { spellingsOf } from '../data/key-spelling.js';
import { writeChanges } from '../data/stored.js';
import { type Spellings, withSpellings } from '../data/stored-yaml.js';
import { asYaml12 } from '../edit/respell.js';
import type { DataFile } from '../files/read.js';
import { printJsonValue } from '../formats/json-printer.js';

function isAboutData(change: Change): boolean {
  return !spellingsOfChange(change).length;
}

/** The changes with each tagged value as one, as a patch needs them. Only patterns may look inside. */
function withClosedTags(changes: Located[], { values, options }: FileComparison): Located[] {
  const withDepths = changes.map((located) => {
    const [path] = located.holderPaths;
    const depth = located.change.path.findIndex((_, length) => hasOpenTag(valueAt(values[0], path.slice(0, length))));
    return { ...located, depth };
  });
  const groups = groupBy(withDepths, (each) =>
    each.depth < 0 ? each : JSON.stringify(each.holderPaths[0].slice(0, each.depth)),
  );
  const takesAll = !(options.ignore ?? options.only ?? options.tolerance);
  return [...groups.values()].map((members): Located => {
    const [{ change, holderPaths, depth }] = members;
    if (depth < 0) return { ...members[0], change: closeTags(change) as Change };
    const paths = holderPaths.map((path) => path.slice(0, depth));
    const [old, now] = paths.map((path, side) => valueAt(values[side], path));
    const inner = members
      .map((member) => byIndexes(withPaths(member.change, (path) => path.slice(depth))))
      .filter(isAboutData);
    const [oldValue, value] = [old, takesAll ? now : patch(old, inner)].map(closeTags);
    return { change: { kind: 'modified', path: change.path.slice(0, depth), value, oldValue }, paths, holderPaths };
  });
}

function storedChange({ change, paths }: Located, { values, files }: FileComparison): Change {
  const [old, now] = spellingsOfChange(change);
  if (now) {
    // A reader that knows no spellings sees a change that changes nothing.
    const value = closeTags(now.holder[now.key]);
    const same: Change = { kind: 'modified', path: change.path.with(-1, now.key), value, oldValue: value };
    return withSpellings(same, { key: now.spelling, oldKey: old.spelling }, files[0].format);
  }
  const key = change.path.at(-1);
  const [oldKey, newKey] = paths.map((path, side) =>
    path && typeof key === 'string' ? spellingsOf(valueAt(values[side], path.slice(0, -1)), key)[0] : undefined,
  );
  const keys: Spellings = change.kind === 'modified' ? {} : { key: newKey, oldKey };
  return withSpellings(change, keys, files[0].format);
}

/** A file's value on its own, where the comparison has made it a list of one document. */
function ownShape(value: unknown, { isWrapped }: DataFile): unknown {
  return isWrapped && Array.isArray(value) && value.length < 2 ? (value[0] ?? null) : value;
}

function standardPatch(name: string, comparison: FileComparison, changes: Change[]): unknown {
  const { files, values } = comparison;
  const plain = (value: unknown): unknown => (files[0].parsing.keepsBare ? asYaml12(value) : value);
  const keepsShape = files.every((file, side) => ownShape(values[side], file) === values[side]);
  if (name === 'json-patch' && keepsShape) return plain(toJsonPatch(changes));
  const old = closeTags(values[0]);
  const [before, after] = [
    old,
    patch(
      old,
      changes.map((change) => byIndexes(change)),
    ),
  ].map((value, side) => plain(ownShape(value, files[side])));
  return name === 'json-patch' ? toJsonPatch(diff(before, after)) : toMergePatch(before, after);
}

/** The differences as stored changes, a JSON Patch or a JSON Merge Patch, and whether there are any. */
export function forPrograms(name: string, comparison: FileComparison): [text: string, differs: boolean] {
  const { files, values } = comparison;
  let changes = changesOf(comparison);
  const differs = changes.length > 0;
  if (files.some(({ format }) => format.isYaml)) {
    const located = withClosedTags(locate(changes, values), comparison);
    const keepsSpellings = name === 'changes' && files[0].parsing.keepsBare;
    changes = located.map((each) => (keepsSpellings ? storedChange(each, comparison) : each.change));
  }
  if (name !== 'changes')
    return [printJsonValue(standardPatch(name, comparison, changes.filter(isAboutData))), differs];
  const documents = files.some((file) => file.hasSeparator) ? files.some(isListOfDocuments) : undefined;
  return [writeChanges(changes, documents), differs];
}
