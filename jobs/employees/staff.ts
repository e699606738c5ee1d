import { column, type Row, table } from 'calf';

const columns = { id: column.integer(), name: column.text(), salary: column.number(), department_id: column.integer() };

export type Employee = Row<typeof columns>;
export const employees = table(columns, { header: false });
export const departments = table({ id: column.integer(), name: column.text() }, { header: false });
