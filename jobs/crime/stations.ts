import { column, type Dataset, InputError, type Point, type Row } from 'calf';

export const stationColumns = { lon: column.number('X'), lat: column.number('Y'), division: column.text('DIVISION') };

export type Station = Point & { division: string };

/** The stations that have a name and a position, which must be in degrees. */
export function usableStations<T extends Row<typeof stationColumns>>(stations: Dataset<T>): Dataset<T & Station> {
  return stations.mapOnly((station, emit, task) => {
    const { lat, lon, division } = station;
    if (lat === null || lon === null || division === null) return task.count('stations with no name or position');
    if (Math.abs(lon) > 180 || Math.abs(lat) > 180) {
      throw new InputError(
        `The station ${division} is at X ${lon}, Y ${lat}, which look like State Plane feet. ` +
          'Use the edition of the file that has the longitude in X and the latitude in Y.',
      );
    }
    if (Math.abs(lat) > 90) throw new InputError(`The station ${division} has Y ${lat}. Y must be the latitude.`);
    emit({ ...station, lat, lon, division });
  });
}
