/**
 * As the value of a key in a change or a source, deletes that key. An instance's field becomes `null`.
 *
 * @example
 * update({ host: 'a', debug: true } as Config, { debug: REMOVE }); // { host: 'a' }
 */
export const REMOVE: unique symbol = /* @__PURE__ */ Symbol.for('deepsmith.remove');
