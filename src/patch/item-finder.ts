import { keyOf } from '../compare/item-key.js';
import { EqualityTable } from '../compare/table.js';
import { refusal } from '../core/errors.js';
import { Sequence } from '../core/sequence.js';
import { describe, visible } from '../core/text.js';
import { ANY_CLASS } from './parsed.js';

/** Stands for one item of the array, wherever it goes. */
interface Ticket {
  /** The number of its key; `undefined` while it has none. */
  number: number | undefined;
}

/** Finds the items of an array by a property, while the array is being changed. It must be told of each change. */
export class ItemFinder {
  readonly #numbers = new EqualityTable(ANY_CLASS);
  readonly #tickets: Sequence<Ticket>;
  readonly #holders: Ticket[][] = [];
  /** The items whose key may have changed since it was read. */
  readonly #stale = new Set<Ticket>();

  constructor(
    readonly name: string,
    length: number,
    readonly itemAt: (index: number) => unknown,
  ) {
    this.#tickets = new Sequence(Array.from({ length }, (_, index) => this.#file({ number: undefined }, index)));
  }

  #file(ticket: Ticket, index: number): Ticket {
    const key = keyOf(this.itemAt(index), this.name);
    const number = key === undefined ? key : this.#numbers.number(key);
    if (number === ticket.number) return ticket;
    this.#unfile(ticket);
    ticket.number = number;
    if (number === undefined) return ticket;
    this.#holders[number] ??= [];
    this.#holders[number].push(ticket);
    return ticket;
  }

  #unfile(ticket: Ticket): void {
    const holders = ticket.number === undefined ? undefined : this.#holders[ticket.number];
    holders?.splice(holders.lastIndexOf(ticket), 1);
  }

  /** The index of the item that has a key, or `undefined`. Two such items are refused, since either may be meant. */
  find(key: unknown): number | undefined {
    for (const ticket of this.#stale) this.#file(ticket, this.#tickets.indexOf(ticket));
    this.#stale.clear();
    const [ticket, twin] = this.#holders[this.#numbers.number(key)] ?? [];
    if (twin)
      throw refusal(
        'CONFLICT',
        `several items have ${describe(key)} for their ${visible(this.name)}; remove all but one`,
      );
    return ticket && this.#tickets.indexOf(ticket);
  }

  /** The item at `index` is about to be replaced or edited. */
  touch(index: number): void {
    if (index < this.#tickets.length) this.#stale.add(this.#tickets.get(index));
  }

  insert(index: number): void {
    this.#tickets.insert(index, { number: undefined });
    this.touch(index);
  }

  remove(index: number): void {
    const ticket = this.#tickets.remove(index);
    this.#stale.delete(ticket);
    this.#unfile(ticket);
  }
}
