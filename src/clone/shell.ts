import { bytesOf, emptyLike, withClassOf } from '../core/containers.js';
import type { CopyTable } from '../core/copies.js';
import { cached, type Dictionary } from '../core/objects.js';
import { classOf } from '../core/values/classes.js';
import { isContainer, type Kind } from '../core/values/kinds.js';

type BuiltinClass = new (...parameters: unknown[]) => Dictionary;

function isResizable(buffer: object): boolean {
  return !!(buffer as Dictionary).resizable;
}

function cloneBuffer(buffer: object): object {
  const { byteLength, maxByteLength } = buffer as Dictionary;
  const copy = new (ArrayBuffer as unknown as BuiltinClass)(byteLength, isResizable(buffer) ? { maxByteLength } : {});
  bytesOf(copy).set(bytesOf(buffer));
  return copy;
}

/**
 * A view shares the clone of its buffer with the other views on it. A Buffer gets its own bytes alone,
 * because its memory is a pool that holds other people's data.
 */
function cloneView(view: ArrayBufferView, View: BuiltinClass, copies: CopyTable | undefined): object {
  const { buffer } = view;
  const mayShare = !classOf(view).derived && classOf(buffer).kind === 'ArrayBuffer';
  const keepsBuffer = mayShare && (isResizable(buffer) || (copies && view.byteLength));
  if (!keepsBuffer) return new View(bytesOf(view).slice().buffer);
  // Nothing tells whether a view follows its buffer's length. One that reaches the end is taken to.
  const follows = isResizable(buffer) && view.byteOffset + view.byteLength === buffer.byteLength;
  const length = follows ? undefined : ((view as Uint8Array).length ?? view.byteLength);
  return new View(cached(copies ?? new Map(), buffer, cloneBuffer), view.byteOffset, length);
}

function cloneContent(value: Dictionary, kind: Kind, copies: CopyTable | undefined): object {
  const BuiltinClass = classOf(value).builtin as BuiltinClass;
  if (ArrayBuffer.isView(value)) return cloneView(value, BuiltinClass, copies);
  if (kind === 'ArrayBuffer') return cloneBuffer(value);
  if (kind === 'boxed') return Object(BuiltinClass.prototype.valueOf.call(value));
  if (kind === 'RegExp') return Object.assign(new BuiltinClass(value), { lastIndex: value.lastIndex });
  if (kind !== 'Error') return new BuiltinClass(value);
  // A DOMException keeps its message and name out of sight, and takes them only here.
  const error =
    classOf(value).builtinName === 'DOMException' ? new BuiltinClass(value.message, value.name) : new Error();
  delete error.stack;
  return error;
}

/** A new object of the same class, with the original's built-in content but none of its entries or properties. */
export function shellOf(value: Dictionary, kind: Kind, copies: CopyTable | undefined): Dictionary {
  return isContainer(kind) || kind === 'value'
    ? emptyLike(value, kind)
    : withClassOf(value, cloneContent(value, kind, copies));
}
