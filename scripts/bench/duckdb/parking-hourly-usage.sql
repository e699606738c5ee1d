COPY (
  WITH stays AS MATERIALIZED (
    SELECT DISTINCT ON (out_time, in_time, berthage) in_time, out_time, berthage, section
    FROM parking
    WHERE in_time < out_time AND admin_region IS NOT NULL AND berthage IS NOT NULL AND section IS NOT NULL
  ), capacity AS (
    SELECT section, count(DISTINCT berthage) AS berths FROM stays GROUP BY ALL
  ), usage AS (
    SELECT start_time, section, count(DISTINCT berthage) AS count
    FROM (
      SELECT unnest(range(date_trunc('hour', in_time), out_time, INTERVAL 1 HOUR)) AS start_time, section, berthage
      FROM stays
    )
    GROUP BY ALL
  )
  SELECT start_time, start_time + INTERVAL 1 HOUR AS end_time, section, count, round(100 * count / berths, 1) AS percentage
  FROM usage JOIN capacity USING (section)
  ORDER BY start_time, section
) TO $output (FORMAT csv);
