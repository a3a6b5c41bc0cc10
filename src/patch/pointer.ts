import { refusal } from '../core/errors.js';
import type { Path } from '../core/path.js';
import { describe } from '../core/text.js';

/** A path as an RFC 6901 pointer. */
export function toPointer(path: Path): string {
  const steps = path.map((key) => {
    if (typeof key !== 'string' && typeof key !== 'number') {
      throw refusal(
        'PATCH',
        `a JSON Pointer cannot hold the key ${describe(key)}; use patch for data that is not JSON`,
      );
    }
    return `/${`${key}`.replaceAll('~', '~0').replaceAll('/', '~1')}`;
  });
  return steps.join('');
}

/** The keys of an RFC 6901 pointer. */
export function parsePointer(pointer: unknown): string[] {
  if (typeof pointer !== 'string' || /^[^/]|~(?![01])/.test(pointer)) {
    throw refusal('PATCH', `found ${describe(pointer)}, wanted a JSON Pointer like /a/0, with ~0 for ~ and ~1 for /`);
  }
  return pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}
