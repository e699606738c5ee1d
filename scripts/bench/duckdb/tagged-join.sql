SET preserve_insertion_order = false;
COPY (
  FROM read_csv('trips.csv', header = false, all_varchar = true) AS l
  JOIN read_csv('vendors.csv', header = false, all_varchar = true) AS r ON l.column0 = r.column0
) TO $output (FORMAT csv);
