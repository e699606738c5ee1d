COPY (
  WITH distances AS (
    SELECT DR_NO, PREC, (LAT - Y) * (LAT - Y) + (LON - X) * (LON - X) AS squared
    FROM crimes CROSS JOIN 'stations.csv'
    WHERE LAT > 0 AND LON < 0
  ), nearest AS (
    SELECT arg_min(PREC, squared) AS PREC, sqrt(min(squared)) AS distance FROM distances GROUP BY DR_NO
  )
  SELECT DIVISION AS division, round(avg(distance), 3) AS average_distance, count(*) AS crime_total
  FROM nearest JOIN 'stations.csv' USING (PREC)
  GROUP BY ALL
  ORDER BY crime_total DESC, division
) TO $output (FORMAT csv);
