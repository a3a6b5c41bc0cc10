// The names that an editor offers in options. Each looks one level down at most, so that a large type costs little.

/** What has no fields that a pattern would name. */
export type Unnamed = ((...parameters: never[]) => unknown) | Date | RegExp | Iterable<unknown>;

/** The top-level names of a type. */
export type NameIn<Row> = Row extends Unnamed ? never : Row extends object ? keyof Row & string : never;

/** An array or a Set. A Map would pass for a `ReadonlySet`. */
export type List<Item> = readonly Item[] | (ReadonlySet<Item> & { get?: never });

/** The names of the items of a list. */
export type NameInItems<Value> = Value extends List<infer Item> ? NameIn<Item> : never;

/** Any text. A plain `string` would swallow the names that stand beside it in a union. */
export type AnyText = string & Record<never, never>;

/** One pattern or several. An editor completes the top-level names of `Row`. */
export type PatternsIn<Row> = NameIn<Row> | AnyText | readonly (NameIn<Row> | AnyText)[];
