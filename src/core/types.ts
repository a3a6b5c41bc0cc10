/** The part of the Standard Schema interface that conversion needs. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/**
 * What `setOf`, `mapOf` and `recordOf` return.
 *
 * @example
 * const ports: CollectionType<'set', 'uint16'> = setOf('uint16');
 */
export interface CollectionType<Shape extends 'set' | 'map' | 'record' = 'set' | 'map' | 'record', Item = Type> {
  readonly collection: Shape;
  readonly item: Item;
}

/** The types that go by a name, and what they give. */
export interface NamedTypes {
  any: unknown;
  float32: number;
  int: number;
  int8: number;
  int16: number;
  int32: number;
  int64: bigint;
  uint: number;
  uint8: number;
  uint16: number;
  uint32: number;
  uint64: bigint;
  duration: number;
  complex: { re: number; im: number };
}

/**
 * An arrow function that gives the type for a source value. This is the only member of `Type` that can be called, so
 * that its parameter needs no annotation. `CallableFunction` lets it have any other.
 */
export type TypeChooser = (value: Record<string, unknown>) => Type | undefined;

/**
 * What a value can be converted to.
 *
 * @example
 * const types: Type[] = [Number, 'uint8', [Date], setOf(String), User];
 */
export type Type =
  | keyof NamedTypes
  | Pick<BigIntConstructor, 'asIntN'>
  | TypeChooser
  | CallableFunction
  | (abstract new (
      ...parameters: never[]
    ) => unknown)
  | StandardSchema
  | readonly Type[]
  | { readonly collection: 'set' | 'map' | 'record'; readonly item: Type };

/**
 * The result of converting to a type.
 *
 * @example
 * type Ports = Converted<['uint16']>; // number[]
 */
export type Converted<Target> = Type extends Target
  ? unknown
  : Target extends keyof NamedTypes
    ? NamedTypes[Target]
    : Target extends StandardSchema<infer Output>
      ? Output
      : Target extends readonly (infer Item)[]
        ? Converted<Item>[]
        : Target extends CollectionType<infer Shape, infer Item>
          ? {
              set: Set<Converted<Item>>;
              map: Map<string, Converted<Item>>;
              record: Record<string, Converted<Item>>;
            }[Shape]
          : Constructed<Target>;

type Constructed<Target> = Target extends BooleanConstructor
  ? boolean
  : Target extends NumberConstructor
    ? number
    : Target extends StringConstructor
      ? string
      : Target extends BigIntConstructor
        ? bigint
        : Target extends abstract new (
              ...parameters: never[]
            ) => infer Instance
          ? Instance
          : Target extends (value: never) => infer Chosen
            ? Converted<NonNullable<Chosen>>
            : unknown;

/** A class that can be constructed without arguments. */
export type UserClass = new () => object;
