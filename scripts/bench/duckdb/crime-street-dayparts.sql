COPY (
  SELECT
    CASE
      WHEN "TIME OCC" BETWEEN 500 AND 1159 THEN 'morning'
      WHEN "TIME OCC" BETWEEN 1200 AND 1659 THEN 'afternoon'
      WHEN "TIME OCC" BETWEEN 1700 AND 2059 THEN 'evening'
      ELSE 'night'
    END AS daypart,
    count(*) AS crime_total
  FROM crimes
  WHERE "Premis Desc" = 'STREET'
  GROUP BY ALL
  ORDER BY crime_total DESC, daypart
) TO $output (FORMAT csv);
