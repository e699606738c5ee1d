import { times } from './cells.js';
import { Random } from './random.js';

const NAMES = 'Ada Bo Chen Dara Eleni Femi Goran Hana Ines Jon Kofi Lena Mina Nikos Omar Priya Rosa Sven'.split(' ');
const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];

/** id, name, salary, department id. Salaries are whole hundreds, so there are ties. */
export function* employees(count: number, departmentCount: number): Iterable<string> {
  const random = new Random(40);
  for (let id = 1; id <= count; id++) {
    const salary = Math.round(random.logNormal(21, 0.35)) * 100;
    yield `${id},${random.pick(NAMES)} ${random.pick(LETTERS)},${salary},${random.integer(1, departmentCount)}`;
  }
}

/** id, name. At most 26. */
export function departments(count: number): string[] {
  return times(count, (index) => `${index + 1},Dep ${LETTERS[index]}`);
}
