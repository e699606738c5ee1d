import { objectCode } from '../../records/literals.js';

type Fields = [property: string, expression: string][];

const MAX_ASSIGNED = 100;

const compiled = new Map<string, unknown>();

/** Compiles a function of `parameters` that makes a plain object. The same source gives the same function, already optimised. */
export function recordBuilder<Builder>(parameters: string, fields: Fields): Builder {
  const source = canAssign(fields)
    ? constructorCode(parameters, fields)
    : `return (${parameters}) => (${objectCode(fields)});`;
  if (!compiled.has(source)) compiled.set(source, new Function(source)());
  return compiled.get(source) as Builder;
}

/** V8 sometimes fails to optimise an object literal, and a scan then takes a fifth longer. A constructor avoids that. */
function constructorCode(parameters: string, fields: Fields): string {
  const assignments = fields.map(([property, expression]) => `this[${JSON.stringify(property)}] = ${expression};`);
  // With this prototype, a Row cannot be told from a literal.
  return `function Row(${parameters}) { ${assignments.join(' ')} }
    Row.prototype = Object.prototype;
    return (${parameters}) => new Row(${parameters});`;
}

/** Many assignments are slow. One to `1000` makes an array of that length, and one to `__proto__` sets the prototype. */
function canAssign(fields: Fields): boolean {
  return fields.length <= MAX_ASSIGNED && fields.every(([name]) => !/^\d+$/.test(name) && !(name in Object.prototype));
}

export type FromValues = (values: readonly unknown[]) => unknown;

export function fromValues(columns: readonly { property: string }[]): FromValues {
  return recordBuilder(
    'values',
    columns.map(({ property }, at) => [property, `values[${at}]`]),
  );
}
