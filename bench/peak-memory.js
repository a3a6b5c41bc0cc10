// Prints the memory that one contender's call on the largest document adds.
import { CONTENDERS } from './contenders.js';
import { DOCUMENTS } from './documents.js';
import { addedMemory } from './peak.js';

const [job, name] = process.argv.slice(2);
const contender = await CONTENDERS[job][name]();
const values = (job === 'equal' ? [1, 2] : [1]).map(() => JSON.parse(DOCUMENTS['browser-compat-data']()));
console.log(await addedMemory(() => contender(...values)));
