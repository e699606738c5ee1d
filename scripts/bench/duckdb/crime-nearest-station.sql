-- Many crimes share a place, so each place looks for its station only once.
COPY (
  WITH located AS MATERIALIZED (
    SELECT DR_NO, LAT, LON FROM crimes WHERE LAT > 0 AND LON < 0
  ), places AS (
    SELECT LAT, LON, arg_min(PREC, squared) AS PREC, sqrt(min(squared)) AS distance
    FROM (
      SELECT LAT, LON, PREC, (LAT - Y) * (LAT - Y) + (LON - X) * (LON - X) AS squared
      FROM (SELECT DISTINCT LAT, LON FROM located) CROSS JOIN 'stations.csv'
    )
    GROUP BY ALL
  ), nearest AS (
    SELECT arg_min(PREC, distance) AS PREC, min(distance) AS distance
    FROM located JOIN places USING (LAT, LON)
    GROUP BY DR_NO
  )
  SELECT DIVISION AS division, round(avg(distance), 3) AS average_distance, count(*) AS crime_total
  FROM nearest JOIN 'stations.csv' USING (PREC)
  GROUP BY ALL
  ORDER BY crime_total DESC, division
) TO $output (FORMAT csv);
