// @vitest-environment happy-dom
import { clone, diff, equal } from 'deepsmith/lite';
import { act, createContext, createElement as h, memo, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { expect, test } from 'vitest';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

const Icon = ({ name }) => h('i', null, name);
const Badge = ({ name }) => h('b', null, name);
const onClose = () => {};

/** Mounts a parent that makes its child's props anew in each render, so that its elements have an owner. */
function mount() {
  const seen = { renders: 0, container: document.createElement('div') };
  const Card = memo(({ icon, children }) => {
    seen.renders++;
    return h('p', null, icon, children);
  }, equal);
  let setState: (state: object) => void;
  function Parent() {
    const [{ type = Icon, name = 'star', key = 'a', text = 'hi', close = onClose }, set] = useState({});
    setState = set;
    const props = { icon: h(type, { name, key }), style: { margin: [0, 1] }, due: new Date(0), close };
    return h(Card, props, h('span', null, text));
  }
  act(() => createRoot(seen.container).render(h(Parent)));
  return (state) => {
    act(() => setState(state));
    return [seen.renders, seen.container.innerHTML];
  };
}

test.each([
  ['nothing', {}, 1, '<i>star</i><span>hi</span>'],
  ['a prop of an element', { name: 'moon' }, 2, '<i>moon</i><span>hi</span>'],
  ['the type of an element', { type: Badge }, 2, '<b>star</b><span>hi</span>'],
  ['the key of an element', { key: 'b' }, 2, '<i>star</i><span>hi</span>'],
  ['a child', { text: 'ho' }, 2, '<i>star</i><span>ho</span>'],
  ['a callback', { close() {} }, 2, '<i>star</i><span>hi</span>'],
])('as the comparer of memo, equal sees a change of %s', (_, state, renders, html) => {
  expect(mount()(state)).toEqual([renders, `<p>${html}</p>`]);
});

test.each([
  ['an element', () => h(Icon, { name: 'star' })],
  ['a context, which refers to itself', () => createContext(0)],
  ['a memo component', () => memo(Icon)],
])('clone shares %s', (_, make) => {
  const value = make();
  expect(clone({ value }).value).toBe(value);
});

test('two contexts differ, and are not walked', () => {
  expect(equal(createContext(0), createContext(0))).toBe(false);
});

test.each([
  ['two elements', h(Icon, { name: 'star' }), h(Icon, { name: 'moon' })],
  ['an object, then an element', { props: {} }, h(Icon)],
  ['an element, then an object', h(Icon), { props: {} }],
])('diff gives one change for %s', (_, oldValue, value) => {
  expect(diff([1, oldValue], [2, value])).toEqual([
    { kind: 'modified', path: [0], value: 2, oldValue: 1 },
    { kind: 'modified', path: [1], value, oldValue },
  ]);
});
