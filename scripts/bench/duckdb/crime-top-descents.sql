COPY (
  WITH counts AS (
    SELECT year("DATE OCC") AS year, coalesce("Vict Descent", 'X') AS code, count(*) AS crime_total
    FROM crimes
    GROUP BY ALL
  )
  SELECT
    year, coalesce(name, code) AS descent, crime_total,
    round(100 * crime_total / sum(crime_total) OVER (PARTITION BY year), 1) AS percentage
  FROM counts LEFT JOIN descents USING (code)
  QUALIFY rank() OVER (PARTITION BY year ORDER BY crime_total DESC) <= 3
  ORDER BY year DESC, crime_total DESC, descent
) TO $output (FORMAT csv);
