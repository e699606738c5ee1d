import { test } from 'uvu';
import * as assert from 'uvu/assert';
import lowestPaid from '../../jobs/employees/employees-lowest-paid.js';
import salaryByDepartment from '../../jobs/employees/employees-salary-by-department.js';
import topPaid from '../../jobs/employees/employees-top-paid.js';
import { answer, records } from './support.js';

const employees = records(
  'id|name|salary|department_id',
  ...['10|Ann|900|1', '9|Bob|900|1', '3|Cy|2000|1', '4|Di||1', '5|Ed|1000|10', '6|Flo|50|', '7|Gus|700|77'],
);
const departments = records('id|name', '10|Dep B', '1|Dep A', '2|Dep C');

test('employees-lowest-paid breaks ties by id, and leaves out an empty salary', async () => {
  assert.equal(await answer(lowestPaid, { employees }, { limit: 3 }), ['6,Flo,50,', '7,Gus,700,77', '9,Bob,900,1']);
});

test('employees-top-paid looks at one department', async () => {
  const inputs = { employees, departments };
  assert.equal(await answer(topPaid, inputs), ['3,Cy,2000', '9,Bob,900', '10,Ann,900']);
  assert.equal(await answer(topPaid, inputs, { department: 'Dep B' }), ['5,Ed,1000']);
  assert.equal(await answer(topPaid, inputs, { department: 'Dep C' }), []);
});

test('employees-salary-by-department is an inner join', async () => {
  assert.equal(await answer(salaryByDepartment, { employees, departments }), ['1,Dep A,3800', '10,Dep B,1000']);
});

test.run();
