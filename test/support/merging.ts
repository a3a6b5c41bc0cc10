import { json } from '../../src/cli/formats/json.ts';
import { jsonLines } from '../../src/cli/formats/json-lines.ts';
import { yaml } from '../../src/cli/formats/yaml.ts';
import { mergeFiles } from '../../src/cli/merge/three-way.ts';

// The user's own `merge.conflictStyle` must not reach the tests.
Object.assign(process.env, {
  GIT_CONFIG_COUNT: '1',
  GIT_CONFIG_KEY_0: 'merge.conflictStyle',
  GIT_CONFIG_VALUE_0: 'merge',
});

/** The command's merge of three texts, in this process. */
export const merged = (type, texts, key?) =>
  mergeFiles(
    texts.map((text) => ({ name: 'file', text, format: { yaml, json, jsonl: jsonLines }[type] })),
    { key, markerSize: 7 },
  );

/** A conflict as the command marks it. */
export const marked = (ours, theirs) => `<<<<<<< ours\n${ours}=======\n${theirs}>>>>>>> theirs\n`;
