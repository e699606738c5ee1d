// A shape is the list of an object's property names. Stored values name their shape by a hash, which is the same
// in every task, and each file lists the shapes that it uses.
import { objectCode } from './literals.js';

/** Objects that serve as dictionaries have endless shapes. Past these limits, values carry their own names. */
const MAX_SHAPES = 256;
const MAX_NODES = 8192;

/** A node of a tree in which each path spells a shape. */
class ShapeNode {
  /** 0 until an object of this shape is written. */
  id = 0;
  lastName: string | undefined;
  lastChild: ShapeNode | undefined;
  readonly children = new Map<string, ShapeNode>();
}

/** The shapes that one writer has used. */
export class ShapeTable {
  readonly shapes: string[][] = [];
  private readonly root = new ShapeNode();
  private nodes = 0;
  private last = { names: [] as readonly string[], id: 0 };

  /** The id of the object's shape, or 0 if there is no room for another. */
  idOf(object: object): number {
    let node: ShapeNode | undefined = this.root;
    for (const name in object) {
      node = node.lastName === name ? node.lastChild : this.step(node, name);
      if (node === undefined) return 0;
    }
    return node.id || this.register(node, namesOf(object));
  }

  /** The same for a list of names. */
  idOfNames(names: readonly string[]): number {
    if (names === this.last.names) return this.last.id;
    const node = names.reduce<ShapeNode | undefined>((above, name) => above && this.step(above, name), this.root);
    this.last = { names, id: node ? node.id || this.register(node, [...names]) : 0 };
    return this.last.id;
  }

  private register(node: ShapeNode, names: string[]): number {
    if (this.shapes.length < MAX_SHAPES) {
      this.shapes.push(names);
      node.id = hashOf(names);
    }
    return node.id;
  }

  private step(node: ShapeNode, name: string): ShapeNode | undefined {
    if (!node.children.has(name) && this.nodes++ < MAX_NODES) node.children.set(name, new ShapeNode());
    node.lastName = name;
    node.lastChild = node.children.get(name);
    return node.lastChild;
  }
}

function namesOf(object: object): string[] {
  const names: string[] = [];
  for (const name in object) names.push(name);
  return names;
}

/** Builds an object by calling `read(input)` for each property. */
type Builder = <Input>(read: (input: Input) => unknown, input: Input) => object;

interface KnownShape {
  id: number;
  names: string[];
  build?: Builder;
}

const known = new Map<number, KnownShape>();
const recent: KnownShape[] = new Array(256).fill({ id: 0, names: [] });

/** Call before reading values that were written with these shapes. */
export function learnShapes(shapes: string[][]): void {
  for (const names of shapes) {
    const id = hashOf(names);
    if (!known.has(id)) known.set(id, { id, names });
  }
}

export function shapeOf(id: number): KnownShape {
  if (recent[id & 255].id !== id) recent[id & 255] = known.get(id) as KnownShape;
  return recent[id & 255];
}

export function builderOf(id: number): Builder {
  const shape = shapeOf(id);
  shape.build ??= new Function(
    'read',
    'input',
    `return ${objectCode(shape.names.map((name) => [name, 'read(input)']))}`,
  ) as Builder;
  return shape.build;
}

/** Two multiplicative hashes make 52 bits, never all zero. */
function hashOf(names: string[]): number {
  const text = JSON.stringify(names);
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ text.charCodeAt(index), 0x85ebca6b);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0) || 1;
}
