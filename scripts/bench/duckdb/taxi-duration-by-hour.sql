COPY (
  SELECT hour(start) AS hour, avg(epoch(finish) - epoch(start)) / 60 AS average_minutes
  FROM trips
  GROUP BY ALL
  ORDER BY hour
) TO $output (FORMAT csv);
