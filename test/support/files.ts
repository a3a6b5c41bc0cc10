import { folderWith } from './command.ts';

/** The command's result for some files. */
export const runOn = (files, line, input?) => folderWith(files).run(line, input);

/** What the stored changes between two YAML texts make of the first, and in reverse of the second. */
export function throughChanges(before, after, flags = '') {
  const { run } = folderWith({ 'a.yaml': before, 'b.yaml': after });
  run(`diff a.yaml b.yaml -f changes -o c.json ${flags}`);
  return [run('patch a.yaml c.json'), run('patch b.yaml c.json --reverse')].map(({ out, err }) => out + err);
}

/** A Kubernetes manifest. */
export const manifest = (kind, name, spec) => `kind: ${kind}\nmetadata:\n  name: ${name}\nspec:\n  ${spec}\n`;

/** Documents as one text. */
export const stream = (...documents) => documents.join('---\n');
