import { REDACTED } from '../data/bare.js';
import { MAX_SECRET_ALIASES } from '../data/limits.js';
import { entryFinder, type Node } from '../data/tree.js';
import type { DataPath } from '../data/values.js';
import { type DataFile, parseFile } from '../files/read.js';
import { Trouble } from '../trouble.js';
import { withoutSecrets } from './secrets.js';
import { isOpen } from './tags.js';

// An alias or `<<` shows one piece of text at several paths. If it is a secret at one of them, it is at all.

type VisitNode = (node: Node, path: DataPath, shown: unknown) => boolean;

/** Walks a value beside the nodes that its text is in. `visit` says whether to go below. */
function walker(): (value: unknown, shown: unknown, node: Node, visit: VisitNode, path?: DataPath) => void {
  const entryIn = entryFinder();
  const below = (given: Node, key: string | number): Node | undefined => {
    const node = given.source ?? given;
    const inherited = (): Node | undefined => node.inherits?.map((each) => below(each, key)).find(Boolean);
    return entryIn(node, key)?.node ?? inherited();
  };
  const walk = (value: unknown, shown: unknown, node: Node, visit: VisitNode, path: DataPath = []): void => {
    if (!visit(node.source ?? node, path, shown) || !isOpen(value)) return;
    for (const [name, part] of Object.entries(value)) {
      const key = Array.isArray(value) ? Number(name) : name;
      // Where the text does not tell a part from its holder, the holder stands for it.
      walk(part, isOpen(shown) ? shown[name] : shown, below(node, key) ?? node, visit, [...path, key]);
    }
  };
  return walk;
}

/** The paths, beyond those that the patterns match, at which a file shows one of its secrets. `value` is the file's. */
export function aliasedSecrets(file: DataFile, value: unknown, redact: string[]): DataPath[] {
  if (!file.format.isYaml || !file.remarks.some((remark) => remark[0] === '*')) return [];
  const parsing = { ...file.parsing, valuesOnly: false, asStream: file.root.layout === 'stream' };
  const { root } = file.parsing.valuesOnly ? parseFile(file, file.format, parsing) : file;
  const [walk, hidden] = [walker(), withoutSecrets(value, redact)];
  const secrets = new Set<Node>();
  walk(value, hidden, root, (node, _, shown) => {
    if (shown === REDACTED) secrets.add(node);
    return true;
  });
  const paths: DataPath[] = [];
  walk(value, hidden, root, (node, path, shown) => {
    if (shown !== REDACTED && secrets.has(node)) paths.push(path);
    return !secrets.has(node);
  });
  if (paths.length <= MAX_SECRET_ALIASES) return paths;
  throw new Trouble(
    `${file.name} repeats its secrets at over ${MAX_SECRET_ALIASES} other paths; add a --redact that matches those`,
  );
}

/** The pattern for just this path, or with `isAnyItem`, for that place in any item of its lists. */
export function patternOf(path: DataPath, isAnyItem = false): string {
  const steps = path.map((key) => {
    if (typeof key === 'number') return `[${isAnyItem ? '*' : key}]`;
    return `["${key.replace(/["\\]/g, '\\$&')}"]`;
  });
  return steps.join('') || '**';
}
