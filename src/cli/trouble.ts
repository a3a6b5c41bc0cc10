import { DeepError } from 'deepsmith';

/** The exit statuses. */
export const STATUS = { same: 0, different: 1, trouble: 2 };

/** A mistake of the user's, or a file that cannot be handled. It is told without a stack trace. */
export class Trouble extends Error {
  /** The same without any text of a file, if the message quotes some. */
  unquoted?: string;

  constructor(
    message: string,
    readonly status = STATUS.trouble,
  ) {
    super(message);
  }
}

/** The result of `action`, or `undefined` if it meets trouble. */
export function unlessTrouble<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Trouble) return undefined;
    throw error;
  }
}

/** A fault in a file's text. Whoever knows the file turns the offset into a line and a column. */
export class TextFault extends Error {
  constructor(
    message: string,
    readonly offset: number,
    /** The message without any text of the file. */
    readonly unquoted = message,
  ) {
    super(message);
  }
}

/** The characters that steer a terminal, or turn its text round, but for the line feed. */
const STEERING = /(?!\n)[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** Text that is safe to print. Inside JSON's quotes it still means the same. */
export function printable(text: string): string {
  return text.replace(STEERING, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A fault as `file:line:column: message`. */
export function locate({ message, offset, unquoted }: TextFault, name: string, text: string): Trouble {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  const place = `${name}:${lines.length}:${(lines.at(-1) as string).length + 1}`;
  return Object.assign(new Trouble(`${place}: ${message}`), { unquoted: `${place}: ${unquoted}` });
}

/** An error as it may be told where the files hold secrets. The library's messages name keys, and quote values. */
export function withoutQuotes(error: unknown): unknown {
  if (error instanceof Trouble) return new Trouble(error.unquoted ?? error.message, error.status);
  const isAboutFiles = error instanceof DeepError && error.code !== 'OPTIONS';
  return isAboutFiles ? new Trouble(`the files cannot be compared (${error.code}); --redact hides why`) : error;
}

/** Tells the user something that does not stop the command. */
export function warn(message: string): void {
  process.stderr.write(`deepsmith: ${printable(message)}\n`);
}
