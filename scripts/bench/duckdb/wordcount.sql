COPY (
  SELECT word, count(*) AS count
  FROM (SELECT unnest(string_split(line, ' ')) AS word FROM prose)
  WHERE word <> ''
  GROUP BY ALL
  ORDER BY count DESC, word
) TO $output (FORMAT csv);
