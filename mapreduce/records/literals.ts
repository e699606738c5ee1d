// The source code of accessors that are compiled at run time. Any name is safe in it.

/** An object literal, which gives all records one shape and is far quicker than a loop over names. */
export function objectCode(properties: readonly (readonly [name: string, expression: string])[]): string {
  // Written plainly, __proto__ would set the object's prototype.
  const key = (name: string): string => (name === '__proto__' ? '["__proto__"]' : JSON.stringify(name));
  return `{ ${properties.map(([name, expression]) => `${key(name)}: ${expression}`).join(', ')} }`;
}

/** A record's cell, or null. `constructor` and its like are on every object, so they must be the record's own. */
export function cellCode(record: string, name: string): string {
  const cell = `${record}[${JSON.stringify(name)}] ?? null`;
  return name in Object.prototype ? `Object.hasOwn(${record}, ${JSON.stringify(name)}) ? ${cell} : null` : cell;
}
