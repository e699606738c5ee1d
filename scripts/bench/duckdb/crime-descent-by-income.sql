COPY (
  WITH incomes AS (
    SELECT "Zip Code" AS zip, replace("Estimated Median Income"[2:], ',', '')::INTEGER AS amount
    FROM read_csv('incomes.csv', all_varchar = true)
    WHERE regexp_full_match("Estimated Median Income", '\$[\d,]+')
  ), extremes AS (
    (SELECT zip, 'highest' AS income FROM incomes ORDER BY amount DESC, zip LIMIT 3)
    UNION ALL
    (SELECT zip, 'lowest' FROM incomes ORDER BY amount, zip LIMIT 3)
  ), places AS (
    SELECT LAT, LON, income
    FROM read_csv('geocodes.csv', auto_detect = false, header = true, columns = {LAT: 'DOUBLE', LON: 'DOUBLE', code: 'TEXT'})
    JOIN extremes ON code[:5] = zip
  ), counts AS (
    SELECT income, "Vict Descent" AS code, count(*) AS crime_total
    FROM crimes JOIN places USING (LAT, LON)
    WHERE year("Date Rptd") = 2015 AND "Vict Descent" IS NOT NULL
    GROUP BY ALL
  )
  SELECT income, coalesce(name, code) AS descent, crime_total
  FROM counts LEFT JOIN descents USING (code)
  ORDER BY income, crime_total DESC, descent
) TO $output (FORMAT csv);
