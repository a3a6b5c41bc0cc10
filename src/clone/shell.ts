import { classOf } from '../core/classes.js';
import { bytesOf, emptyLike, withClassOf } from '../core/containers.js';
import { isContainer, type Kind } from '../core/kinds.js';
import type { Dictionary } from '../core/objects.js';

type Builtin = new (...parameters: unknown[]) => Dictionary;

/**
 * A view shares the clone of its buffer with the other views on it. A Buffer gets its own bytes alone,
 * because its memory is a pool that holds other people's data.
 */
function cloneView(view: ArrayBufferView, View: Builtin, copies: Map<unknown, unknown> | undefined): object {
  const { buffer } = view;
  const info = classOf(view);
  if (!copies || info.derived || !view.byteLength || classOf(buffer).kind !== 'ArrayBuffer') {
    return new View(bytesOf(view).slice().buffer);
  }
  if (!copies.has(buffer)) copies.set(buffer, buffer.slice(0));
  return new View(copies.get(buffer), view.byteOffset, (view as Uint8Array).length ?? view.byteLength);
}

function cloneContent(value: Dictionary, kind: Kind, copies: Map<unknown, unknown> | undefined): object {
  const Builtin = classOf(value).builtin as Builtin;
  if (ArrayBuffer.isView(value)) return cloneView(value, Builtin, copies);
  if (kind === 'ArrayBuffer') return bytesOf(value).slice().buffer;
  if (kind === 'boxed') return Object(Builtin.prototype.valueOf.call(value));
  if (kind === 'RegExp') return Object.assign(new Builtin(value), { lastIndex: value.lastIndex });
  if (kind !== 'Error') return new Builtin(value);
  const error = new Error();
  delete error.stack;
  return error;
}

/** A new object of the same class, with the original's built-in content but none of its entries or properties. */
export function shellOf(value: Dictionary, kind: Kind, copies: Map<unknown, unknown> | undefined): Dictionary {
  return isContainer(kind) ? emptyLike(value, kind) : withClassOf(value, cloneContent(value, kind, copies));
}
