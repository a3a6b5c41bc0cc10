import { isUtf8 } from 'node:buffer';
import { locate, TextFault, Trouble } from '../trouble.js';

/** How a file's text is stored. */
export interface Encoding {
  name: 'utf-8' | 'utf-16le' | 'utf-16be';
  hasMark: boolean;
}

/** Without a mark, UTF-16 shows by the zero byte of its first character, which is ASCII in these formats. */
function encodingName([first, second]: Buffer): Encoding['name'] {
  const startsUtf16 = (low: number, high: number): boolean =>
    (low === 0xff && high === 0xfe) || (low > 0 && high === 0);
  if (startsUtf16(first, second)) return 'utf-16le';
  return startsUtf16(second, first) ? 'utf-16be' : 'utf-8';
}

/** The text of a file. An old code page is refused, since nothing in the file says which it is. */
export function decodeText(bytes: Buffer, file: string): { text: string; encoding: Encoding } {
  const name = encodingName(bytes);
  const isUtf32 = bytes.subarray(0, 4).includes(Buffer.alloc(2));
  const isCutShort = name !== 'utf-8' && bytes.length % 2;
  if (isUtf32 || isCutShort) throw new Trouble(`${file} is neither UTF-8 nor UTF-16; save it as UTF-8`);
  const whole =
    name === 'utf-8'
      ? bytes.toString()
      : (name === 'utf-16le' ? bytes : Buffer.from(bytes).swap16()).toString('utf16le');
  if (name === 'utf-8' && !isUtf8(bytes)) {
    throw locate(
      new TextFault('this character is not in UTF-8; save the file as UTF-8', whole.indexOf('\ufffd')),
      file,
      whole,
    );
  }
  const hasMark = whole[0] === '\ufeff';
  return { text: whole.slice(Number(hasMark)), encoding: { name, hasMark } };
}

/** Text as the bytes of a file. */
export function encodeText(text: string, { name, hasMark }: Encoding): Buffer {
  const bytes = Buffer.from(hasMark ? `\ufeff${text}` : text, name === 'utf-8' ? 'utf8' : 'utf16le');
  return name === 'utf-16be' ? bytes.swap16() : bytes;
}
