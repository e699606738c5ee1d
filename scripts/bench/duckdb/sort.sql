COPY (FROM prose ORDER BY line NULLS FIRST) TO $output (FORMAT csv, HEADER false, DELIMITER '\t', QUOTE '');
