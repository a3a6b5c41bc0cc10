import { wrapMembers } from './builds.ts';

const FIELDS = ['name', 'role'];
const pairs = (read, write = (name) => `${read(name)} = value`) =>
  FIELDS.map((name) => `get ${name}() { return ${read(name)}; } set ${name}(value) { ${write(name)}; }`).join(' ');
const wide = '{ a: 1, b: 2, c: 3 }';

/** The members of classes that keep `name` and `role` in different ways. */
const MEMBERS = {
  'own keys': '',
  'backing keys': pairs((name) => `this._${name}`),
  'backing keys of other names': pairs((name) => `this.${name[0]}`),
  'backing keys that the getter formats': pairs(
    (name) => `String(this.${name[0]})`,
    (name) => `this.${name[0]} = value`,
  ),
  'backing symbols': pairs((name) => `this[KEYS.${name}]`),
  'a store': `props = {}; ${pairs((name) => `this.props.${name}`)}`,
  'a wide store': `props = ${wide}; ${pairs((name) => `this.props.${name}`)}`,
  'a store with other names': `props = ${wide}; ${pairs((name) => `this.props.user_${name}`)}`,
  'a store with one other name': `_props = {}; ${pairs((name) => `this._props.${name === 'role' ? 'r' : name}`)}`,
  'a nested store': `state = { auth: ${wide} }; ${pairs((name) => `this.state.auth.${name}`)}`,
  'a wide Map': `map = new Map(Object.entries(${wide})); ${pairs(
    (name) => `this.map.get('${name}')`,
    (name) => `this.map.set('${name}', value)`,
  )}`,
  'a store and a history': `props = ${wide}; before = {}; ${pairs(
    (name) => `this.props.${name}`,
    (name) => `this.before.${name} = this.props.${name} = value`,
  )}`,
  'a Proxy': `data = {}; constructor() { return new Proxy(this, {
    get: (own, key) => (key in own ? own[key] : own.data[key]),
    set: (own, key, value) => Reflect.set(key === 'name' || key === 'role' ? own.data : own, key, value),
  }); }`,
};

/** A new class for each way to keep a field, plain or with every member wrapped. */
export const HIDEOUTS = Object.fromEntries(
  Object.entries(MEMBERS).map(([label, members]) => [
    label,
    (isWrapped = false) => {
      const Class = new Function('KEYS', `return class Account { ${members} }`)({
        name: Symbol('n'),
        role: Symbol('r'),
      });
      if (isWrapped) wrapMembers(Class);
      return Class;
    },
  ]),
);
