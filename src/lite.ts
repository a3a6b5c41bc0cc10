export type { Change } from './core/changes.js';
export { DeepError } from './core/errors.js';
export { REMOVE } from './core/remove.js';
export { clone } from './lite/clone.js';
export { diff } from './lite/diff.js';
export { equal } from './lite/equal.js';
export { update } from './update/update.js';
