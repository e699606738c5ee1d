const compiled = new Map<string, unknown>();

/** Compiles `(parameters) => ({ property: expression, … })`. The same source gives the same function, already optimised. */
export function recordBuilder<Builder>(parameters: string, fields: [property: string, expression: string][]): Builder {
  // V8 is at times left with a slow call for each copy of an object literal. A constructor makes the same plain object.
  const source = `function Row(${parameters}) { ${fields.map(assignment).join('; ')} }
    Row.prototype = Object.prototype;
    return (${parameters}) => new Row(${parameters});`;
  if (!compiled.has(source)) compiled.set(source, new Function(source)());
  return compiled.get(source) as Builder;
}

/** Assigned plainly, __proto__ would set the object's prototype. */
function assignment([property, expression]: [string, string]): string {
  if (property !== '__proto__') return `this[${JSON.stringify(property)}] = ${expression}`;
  return `Object.defineProperty(this, '__proto__', { value: ${expression}, writable: true, enumerable: true, configurable: true })`;
}

export type FromValues = (values: readonly unknown[]) => unknown;

export function fromValues(columns: readonly { property: string }[]): FromValues {
  return recordBuilder(
    'values',
    columns.map(({ property }, at) => [property, `values[${at}]`]),
  );
}
