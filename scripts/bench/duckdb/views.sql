-- The large inputs, with their columns declared, which spares DuckDB the time that it takes to detect them.

CREATE OR REPLACE VIEW crimes AS FROM read_csv(
  'crimes.csv', auto_detect = false, header = true, timestampformat = '%m/%d/%Y %I:%M:%S %p',
  columns = {
    'DR_NO': 'BIGINT', 'Date Rptd': 'TIMESTAMP', 'DATE OCC': 'TIMESTAMP', 'TIME OCC': 'INTEGER', 'AREA': 'INTEGER',
    'AREA NAME': 'TEXT', 'Rpt Dist No': 'INTEGER', 'Part 1-2': 'INTEGER', 'Crm Cd': 'INTEGER', 'Crm Cd Desc': 'TEXT',
    'Mocodes': 'TEXT', 'Vict Age': 'INTEGER', 'Vict Sex': 'TEXT', 'Vict Descent': 'TEXT', 'Premis Cd': 'INTEGER',
    'Premis Desc': 'TEXT', 'Weapon Used Cd': 'INTEGER', 'Weapon Desc': 'TEXT', 'Status': 'TEXT', 'Status Desc': 'TEXT',
    'Crm Cd 1': 'INTEGER', 'Crm Cd 2': 'INTEGER', 'Crm Cd 3': 'INTEGER', 'Crm Cd 4': 'INTEGER', 'LOCATION': 'TEXT',
    'Cross Street': 'TEXT', 'LAT': 'DOUBLE', 'LON': 'DOUBLE'
  });

CREATE OR REPLACE VIEW parking AS FROM read_csv(
  'parking.csv', auto_detect = false, header = true,
  columns = {out_time: 'TIMESTAMP', admin_region: 'TEXT', in_time: 'TIMESTAMP', berthage: 'INTEGER', section: 'TEXT'});

CREATE OR REPLACE VIEW trips AS FROM read_csv(
  'trips.csv', auto_detect = false, header = false,
  columns = {
    id: 'TEXT', start: 'TIMESTAMP', finish: 'TIMESTAMP',
    start_lon: 'DOUBLE', start_lat: 'DOUBLE', finish_lon: 'DOUBLE', finish_lat: 'DOUBLE', cost: 'DOUBLE'
  });

CREATE OR REPLACE VIEW prose AS FROM read_csv(
  'prose.txt', auto_detect = false, header = false, delim = '\t', quote = '', escape = '', columns = {line: 'TEXT'});

CREATE OR REPLACE VIEW descents (code, name) AS VALUES
  ('A', 'Other Asian'), ('B', 'Black'), ('C', 'Chinese'), ('D', 'Cambodian'), ('F', 'Filipino'), ('G', 'Guamanian'),
  ('H', 'Hispanic/Latin/Mexican'), ('I', 'American Indian/Alaskan Native'), ('J', 'Japanese'), ('K', 'Korean'),
  ('L', 'Laotian'), ('O', 'Other'), ('P', 'Pacific Islander'), ('S', 'Samoan'), ('U', 'Hawaiian'), ('V', 'Vietnamese'),
  ('W', 'White'), ('X', 'Unknown'), ('Z', 'Asian Indian');
