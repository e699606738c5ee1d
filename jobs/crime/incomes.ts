import { column } from 'calf';

export const incomeColumn = column.text('Estimated Median Income');

/** Reads an amount such as `$52,806`. Anything else is no income, even a remark with an amount in it. */
export function dollars(cell: string | null): number | null {
  return cell !== null && /^\s*\$\d[\d,]*(\.\d+)?\s*$/.test(cell) ? Number(cell.replace(/[$,]/g, '')) : null;
}
