import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const read = (name) => readFileSync(createRequire(import.meta.url).resolve(name), 'utf8');

/** A record as an application holds it: a few scalars, a list of words, and two nested levels. */
export function record(id) {
  return {
    id,
    name: `User ${id}`,
    email: `user${id}@example.com`,
    active: id % 3 > 0,
    score: id * 1.25,
    tags: ['reader', `group-${id % 10}`],
    address: { street: `${id} Main Street`, city: 'Oslo', zip: `${1000 + (id % 900)}` },
    orders: [1, 2].map((line) => ({ id: id * 2 + line, total: 9.5 * line, paid: line === 1 })),
  };
}

export function records(length) {
  return Array.from({ length }, (_, id) => record(id));
}

/** The arcs of a topology as GeoJSON lines, whose coordinates are fractions. Every other line has heights. */
function geoJson({ arcs, transform: { scale, translate } }) {
  const features = arcs.map((arc, id) => {
    const position = [0, 0];
    const coordinates = arc.map((step) =>
      step.map((distance, axis) => {
        position[axis] += distance;
        return position[axis] * scale[axis] + translate[axis];
      }),
    );
    if (id % 2) for (const point of coordinates) point.push(id / 7);
    return { type: 'Feature', properties: { id }, geometry: { type: 'LineString', coordinates } };
  });
  return { type: 'FeatureCollection', features };
}

/** Each document as JSON text, so that every use can parse a copy that shares nothing. */
export const DOCUMENTS = {
  'small record': () => JSON.stringify(record(1)),
  '1,000 records': () => JSON.stringify(records(1000)),
  'browser-compat-data': () => read('@mdn/browser-compat-data'),
  'world-atlas': () => read('world-atlas/countries-10m.json'),
  GeoJSON: () => JSON.stringify(geoJson(JSON.parse(read('world-atlas/countries-50m.json')))),
};

/** Changes the first leaf under the first, middle and last key, and returns how many it changed. */
export function edit(document) {
  const keys = Object.keys(document);
  const chosen = new Set([keys[0], keys[keys.length >> 1], keys.at(-1)]);
  for (let key of chosen) {
    let parent = document;
    while (typeof parent[key] === 'object') [parent, key] = [parent[key], Object.keys(parent[key])[0]];
    parent[key] = 'edited';
  }
  return chosen.size;
}

/** A shuffled copy that is the same on every run. */
export function shuffled(items) {
  let seed = 7;
  const next = () => {
    seed = (seed * 48271) % 2147483647;
    return seed;
  };
  return items
    .map((item) => [next(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}
