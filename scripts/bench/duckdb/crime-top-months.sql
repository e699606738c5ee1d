COPY (
  SELECT *, row_number() OVER (PARTITION BY year ORDER BY crime_total DESC, month) AS rank
  FROM (SELECT year("Date Rptd") AS year, month("Date Rptd") AS month, count(*) AS crime_total FROM crimes GROUP BY ALL)
  QUALIFY rank <= 3
  ORDER BY year, rank
) TO $output (FORMAT csv);
