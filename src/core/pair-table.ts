/** Holds a note on one triple of keys, usually two objects and the rules that apply to them. */
export interface Slot<Note> {
  note: Note | undefined;
  second: unknown;
  third: unknown;
  /** Triples that share this one's leading keys. Few objects meet two partners, so it is seldom made. */
  others: PairTable<Note> | undefined;
}

/** Notes on pairs of objects. */
export type PairTable<Note> = Map<unknown, Slot<Note>>;

/** The slot for a triple of keys, made on first use. */
export function slotFor<Note>(table: PairTable<Note>, first: unknown, second: unknown, third: unknown): Slot<Note> {
  let level = table;
  for (let depth = 0; ; depth++) {
    const key = depth ? (depth > 1 ? third : second) : first;
    let slot = level.get(key);
    if (!slot) {
      slot = { note: undefined, second, third, others: undefined };
      level.set(key, slot);
    }
    if (depth > 1 || (slot.second === second && slot.third === third)) return slot;
    slot.others ??= new Map();
    level = slot.others;
  }
}
