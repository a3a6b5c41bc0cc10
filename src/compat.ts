export { type Customizer, cloneDeep, cloneDeepWith } from './compat/clone-deep.js';
export { isEqual } from './compat/is-equal.js';
