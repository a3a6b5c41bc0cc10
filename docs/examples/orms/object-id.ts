// Each program that writes or reads stored changes declares ObjectId once.
import { defineValue, diff, parseChanges, patch, stringifyChanges } from 'deepsmith';
import { Types } from 'mongoose';

defineValue(Types.ObjectId, {
  name: 'ObjectId',
  encode: (id) => id.toHexString(),
  decode: (text) => new Types.ObjectId(text),
});

const text = stringifyChanges(diff({}, { owner: new Types.ObjectId('a'.repeat(24)) }));
patch({}, parseChanges(text)); // => { owner: new Types.ObjectId('a'.repeat(24)) }
