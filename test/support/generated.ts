import { vi } from 'vitest';

/** Notes the code that is generated from now on, and counts the records that it settles. Unstub the globals afterwards. */
export function watchGeneratedCode() {
  const watched = { sources: [], records: 0 };
  const counting =
    (written) =>
    (...parameters) => {
      const result = written(...parameters);
      if (typeof result === 'object') watched.records++;
      return result;
    };
  const construct = (Original, parameters) => {
    watched.sources.push(parameters.at(-1));
    const make = new Original(...parameters);
    return (scope) => counting(make(scope));
  };
  vi.stubGlobal('Function', new Proxy(Function, { construct }));
  return watched;
}
