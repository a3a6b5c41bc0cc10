// Code that knows the record's shape and checks nothing: the limit for any library.

export function cloneRecords(rows) {
  return rows.map(({ id, name, email, active, score, tags, address, orders }) => ({
    id,
    name,
    email,
    active,
    score,
    tags: tags.slice(),
    address: { street: address.street, city: address.city, zip: address.zip },
    orders: orders.map((order) => ({ id: order.id, total: order.total, paid: order.paid })),
  }));
}

const sameList = (a, b, same) => a.length === b.length && a.every((item, index) => same(item, b[index]));
const sameOrder = (a, b) => a.id === b.id && a.total === b.total && a.paid === b.paid;

function sameRecord(a, b) {
  return (
    a.id === b.id &&
    a.name === b.name &&
    a.email === b.email &&
    a.active === b.active &&
    a.score === b.score &&
    a.address.street === b.address.street &&
    a.address.city === b.address.city &&
    a.address.zip === b.address.zip &&
    sameList(a.tags, b.tags, Object.is) &&
    sameList(a.orders, b.orders, sameOrder)
  );
}

export const equalRecords = (a, b) => sameList(a, b, sameRecord);
