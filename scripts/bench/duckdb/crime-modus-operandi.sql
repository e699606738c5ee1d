COPY (
  WITH words AS (
    SELECT word, count(*) AS total FROM (SELECT unnest(string_split(Mocodes, ' ')) AS word FROM crimes) GROUP BY ALL
  ), codes AS (
    SELECT line[:4] AS code, trim(line[6:]) AS description
    FROM read_csv('mo-codes.txt', auto_detect = false, delim = '\t', quote = '', columns = {line: 'TEXT'})
    WHERE regexp_matches(line, '^\d{4} ')
  )
  SELECT code, description, sum(total) AS crime_total
  FROM words JOIN codes ON lpad(word, 4, '0') = code
  GROUP BY ALL
  ORDER BY crime_total DESC, code
) TO $output (FORMAT csv);
