COPY (FROM read_csv('crimes.csv', all_varchar = true)) TO $output (FORMAT parquet);
