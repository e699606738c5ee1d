COPY (
  SELECT * REPLACE (
    strptime("Date Rptd", '%m/%d/%Y %I:%M:%S %p')::DATE AS "Date Rptd",
    strptime("DATE OCC", '%m/%d/%Y %I:%M:%S %p')::DATE AS "DATE OCC",
    "Vict Age"::DOUBLE AS "Vict Age", LAT::DOUBLE AS LAT, LON::DOUBLE AS LON
  )
  FROM read_csv('crimes.csv', all_varchar = true)
) TO $output (FORMAT parquet);
