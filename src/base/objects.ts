/** `{ ...base, ...more }` for hot paths: in Node 20, adding to a spread copy is many times slower than this. */
export function extended<Base extends object, More extends object>(base: Base, more: More): Base & More {
  return Object.assign({}, base, more);
}
