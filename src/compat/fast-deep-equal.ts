import { isEqual } from './is-equal.js';

export default isEqual;
