const compiled = new Map<string, unknown>();

/**
 * Compiles `(parameters) => ({ property: expression, … })`. An object literal gives all records one shape and costs
 * a fraction of setting properties one by one. The same source gives the same function, already optimised.
 */
export function recordBuilder<Builder>(parameters: string, fields: [property: string, expression: string][]): Builder {
  // Written plainly, __proto__ would set the record's prototype.
  const key = (property: string): string => (property === '__proto__' ? '["__proto__"]' : JSON.stringify(property));
  const literal = fields.map(([property, expression]) => `${key(property)}: ${expression}`).join(', ');
  const source = `return { ${literal} };`;
  if (!compiled.has(source)) compiled.set(source, new Function(parameters, source));
  return compiled.get(source) as Builder;
}

export type FromValues = (values: readonly unknown[]) => unknown;

export function fromValues(columns: readonly { property: string }[]): FromValues {
  return recordBuilder(
    'values',
    columns.map(({ property }, at) => [property, `values[${at}]`]),
  );
}
